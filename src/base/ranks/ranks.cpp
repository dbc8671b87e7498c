#include "base/ranks/ranks.h"

#include <curvale/error.h>
#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdio>
#include <limits>
#include <numeric>
#include <thread>

#include "base/ranks/failure.h"
#include "base/ranks/mpi_session.h"

namespace curvale {
namespace {

/// MPI counts bytes in an int, so a longer message is sent in chunks.
constexpr std::size_t max_chunk_size = std::size_t{1} << 30U;

/// The collective operation that a rank is about to enter.
enum class Call { begin = 1, end, fail, check, sum, max, scan, broadcast, gather, exchange, swap };

/// Every collective begins with an all-reduce of this. A rank that has failed takes part too, so
/// the others find out before they wait for its messages.
struct Handshake {
  double failed = 0;
  double calls = 0;
  double squared_calls = 0;
  std::array<double, 13> values = {};  ///< A short sum goes here, and needs no further message.
};

}  // namespace

struct Ranks::Channel {
  MPI_Comm communicator = MPI_COMM_NULL;
  int count = 1;
  int count_on_machine = 1;

  explicit Channel(MPI_Comm given) {
    MPI_Comm_dup(given, &communicator);
    MPI_Comm_set_errhandler(communicator, MPI_ERRORS_ARE_FATAL);
    MPI_Comm_size(communicator, &count);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(communicator, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &count_on_machine);
    MPI_Comm_free(&machine);
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() {
    if (mpi_runs()) MPI_Comm_free(&communicator);
  }

  void all_reduce(void* values, std::size_t size, MPI_Datatype type, MPI_Op operation) const {
    MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(size), type, operation, communicator);
  }

  /// All ranks must give the same `length`, which tells apart the calls of one kind.
  Handshake shake_hands(Call call, std::span<const double> values = {},
                        std::size_t length = 0) const {
    // The numbers stay so small that their squares add up exactly.
    constexpr std::size_t kinds = 16;
    constexpr std::size_t lengths = 61;
    const auto number =
        static_cast<double>(static_cast<std::size_t>(call) + kinds * (length % lengths));
    Handshake handshake{.failed = call == Call::fail ? 1.0 : 0.0,
                        .calls = number,
                        .squared_calls = number * number};
    std::ranges::copy(values, handshake.values.begin());
    all_reduce(&handshake, sizeof handshake / sizeof(double), MPI_DOUBLE, MPI_SUM);
    return handshake;
  }

  Handshake begin(Call call, std::span<const double> values = {}, std::size_t length = 0) const {
    const Handshake handshake = shake_hands(call, values, length);
    if (handshake.failed > 0) throw OtherRankFailed();
    // The mean square is the square of the mean only if all numbers are the same.
    if (count * handshake.squared_calls != handshake.calls * handshake.calls)
      throw std::logic_error("the ranks have not all made the same calls");
    return handshake;
  }

  void broadcast(std::string& bytes, int from) const {
    std::uint64_t size = bytes.size();
    MPI_Bcast(&size, 1, MPI_UINT64_T, from, communicator);
    bytes.resize(size);
    for (std::size_t start = 0; start < size; start += max_chunk_size)
      MPI_Bcast(&bytes[start], static_cast<int>(std::min(max_chunk_size, size - start)), MPI_BYTE,
                from, communicator);
  }

  void swap(std::span<const Message> outgoing, std::span<Message> incoming) const {
    std::vector<MPI_Request> requests;
    const auto post_chunks = [&](auto& message, auto post) {
      const std::size_t size = message.bytes.size();
      for (std::size_t start = 0; start < size; start += max_chunk_size)
        post(&message.bytes[start], static_cast<int>(std::min(max_chunk_size, size - start)),
             MPI_BYTE, message.rank, /*tag=*/0, communicator, &requests.emplace_back());
    };
    for (Message& message : incoming) post_chunks(message, MPI_Irecv);
    for (const Message& message : outgoing) post_chunks(message, MPI_Isend);
    MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  }
};

Ranks::Ranks(const Communicator& communicator) {
  if (!communicator.handle) return;
  if (!mpi_runs()) throw InputError("communicator: MPI has not been started, or has been ended");
  MPI_Comm given = MPI_Comm_f2c(*communicator.handle);
  if (given == MPI_COMM_NULL || given == MPI_Comm())
    throw InputError("communicator: MPI has none with that handle");
  MPI_Comm_rank(given, &rank_);
  MPI_Comm_size(given, &count_);
  if (!alone()) channel_ = std::make_shared<Channel>(given);
}

int Ranks::handle() const { return MPI_Comm_c2f(alone() ? MPI_COMM_SELF : channel_->communicator); }

int Ranks::threads_for(int wanted) const {
  if (alone() || wanted > 0) return wanted;
  return std::max(
      1, static_cast<int>(std::thread::hardware_concurrency()) / channel_->count_on_machine);
}

void Ranks::run_collectively(const std::function<void()>& work) const {
  if (alone()) return work();
  // No rank enters unless all do, so all that fail reach the same handler.
  channel_->begin(Call::begin);
  try {
    work();
    channel_->begin(Call::end);
  } catch (...) {
    while (channel_->shake_hands(Call::fail).failed < count_) continue;
    const std::string own = describe_failure(std::current_exception());
    int lowest = own.empty() ? count_ - 1 : rank_;
    channel_->all_reduce(&lowest, 1, MPI_INT, MPI_MIN);
    std::string chosen = own;
    channel_->broadcast(chosen, lowest);
    if (chosen == own) throw;
    throw_failure(std::move(chosen));
  }
}

void Ranks::require_no_rank_failed() const {
  if (!alone()) channel_->begin(Call::check);
}

void Ranks::abort(const std::string& cause) const {
  constexpr int internal_fault = 70;  // This is EX_SOFTWARE of sysexits.h.
  std::fprintf(stderr, "curvale: rank %d: %s\n", rank_, cause.c_str());
  MPI_Abort(MPI_Comm_f2c(handle()), internal_fault);
  std::abort();
}

void Ranks::sum_each(std::span<double> values) const {
  if (alone()) return;
  if (values.size() <= Handshake().values.size()) {
    std::copy_n(channel_->begin(Call::sum, values, values.size()).values.begin(), values.size(),
                values.begin());
    return;
  }
  channel_->begin(Call::sum, {}, values.size());
  channel_->all_reduce(values.data(), values.size(), MPI_DOUBLE, MPI_SUM);
}

void Ranks::max_each(std::span<double> values) const {
  if (alone()) return;
  channel_->begin(Call::max, {}, values.size());
  channel_->all_reduce(values.data(), values.size(), MPI_DOUBLE, MPI_MAX);
}

double Ranks::sum(double value) const {
  sum_each({&value, 1});
  return value;
}

double Ranks::max(double value) const {
  max_each({&value, 1});
  return value;
}

std::int64_t Ranks::total(std::size_t count) const {
  return static_cast<std::int64_t>(sum(static_cast<double>(count)));
}

std::int64_t Ranks::exclusive_scan(std::size_t count) const {
  if (alone()) return 0;
  channel_->begin(Call::scan);
  auto inclusive = static_cast<std::int64_t>(count);
  MPI_Scan(MPI_IN_PLACE, &inclusive, 1, MPI_INT64_T, MPI_SUM, channel_->communicator);
  return inclusive - static_cast<std::int64_t>(count);
}

std::optional<int> Ranks::rank_with_min(std::optional<double> key) const {
  if (!any(key.has_value())) return std::nullopt;
  if (alone()) return 0;
  // A rank with no key must lose even against an infinite one.
  struct {
    double key;
    int rank;
  } entry{key ? std::min(std::numeric_limits<double>::max(), *key)
              : std::numeric_limits<double>::infinity(),
          rank_};
  channel_->all_reduce(&entry, 1, MPI_DOUBLE_INT, MPI_MINLOC);
  return entry.rank;
}

std::string Ranks::broadcast(std::string bytes, int from) const {
  if (alone()) return bytes;
  channel_->begin(Call::broadcast, {}, from);
  channel_->broadcast(bytes, from);
  return bytes;
}

std::vector<std::string> Ranks::gather(std::string bytes) const {
  if (alone()) return {std::move(bytes)};
  const auto size = static_cast<double>(bytes.size());
  const double total_size = channel_->begin(Call::gather, {&size, 1}).values[0];
  if (total_size > max_chunk_size) return exchange(std::vector(count_, bytes));
  const int own = static_cast<int>(bytes.size());
  std::vector<int> sizes(count_);
  MPI_Allgather(&own, 1, MPI_INT, sizes.data(), 1, MPI_INT, channel_->communicator);
  std::vector<int> starts(count_);
  std::exclusive_scan(sizes.begin(), sizes.end(), starts.begin(), 0);
  std::string joined(static_cast<std::size_t>(total_size), '\0');
  MPI_Allgatherv(bytes.data(), own, MPI_BYTE, joined.data(), sizes.data(), starts.data(), MPI_BYTE,
                 channel_->communicator);
  std::vector<std::string> each(count_);
  for (int other = 0; other < count_; ++other)
    each[other] = joined.substr(starts[other], sizes[other]);
  return each;
}

std::vector<std::string> Ranks::exchange(std::vector<std::string> bytes) const {
  if (alone()) return bytes;
  channel_->begin(Call::exchange);
  std::vector<std::uint64_t> sizes(count_);
  std::ranges::transform(bytes, sizes.begin(), &std::string::size);
  MPI_Alltoall(MPI_IN_PLACE, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T,
               channel_->communicator);
  std::vector<Message> outgoing;
  std::vector<Message> incoming;
  for (int other = 0; other < count_; ++other) {
    if (other == rank_) continue;
    outgoing.push_back({other, std::move(bytes[other])});
    incoming.push_back({other, std::string(sizes[other], '\0')});
  }
  exchange(outgoing, incoming);
  for (Message& message : incoming) bytes[message.rank] = std::move(message.bytes);
  return bytes;
}

void Ranks::exchange(std::span<const Message> outgoing, std::span<Message> incoming) const {
  if (alone()) return;
  channel_->begin(Call::swap);
  channel_->swap(outgoing, incoming);
}

void Ranks::send_to_first(std::string bytes, const std::function<void(std::string)>& take) const {
  const std::vector<std::string> sizes = gather(bytes_of(std::vector{bytes.size()}));
  std::array own{Message{0, std::move(bytes)}};
  if (is_first()) take(std::move(own[0].bytes));
  for (int sender = 1; sender < count_; ++sender) {
    std::vector<Message> incoming;
    if (is_first())
      incoming.push_back({sender, std::string(values_in<std::size_t>(sizes[sender])[0], '\0')});
    exchange(std::span(own).first(rank_ == sender ? 1 : 0), incoming);
    if (is_first()) take(std::move(incoming[0].bytes));
  }
}

}  // namespace curvale
