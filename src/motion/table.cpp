#include "motion/table.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>
#include <sstream>

#include "core/text.h"
#include "files/encoding.h"

namespace curvale {
namespace {

enum Column { time, x, y, z, degrees, radians, note, unknown };

/// Cells in double quotes may hold the separator. A space as separator stands for any run of them.
std::vector<std::string> split(std::string_view line, char separator) {
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (const char letter : line) {
    if (letter == '"') {
      quoted = !quoted;
    } else if (letter != separator || quoted) {
      cells.back() += letter;
    } else if (separator != ' ' || !cells.back().empty()) {
      cells.emplace_back();
    }
  }
  for (std::string& cell : cells) cell = std::string(trimmed(cell));
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

/// A unit in brackets is for the reader, but for that of an angle.
Column column_named(const std::string& heading) {
  const std::string whole = lower_case(heading);
  const std::string_view name =
      trimmed(std::string_view(whole).substr(0, whole.find_first_of("([")));
  if (name == "t" || name == "time") return time;
  if (name == "x" || name == "dx") return x;
  if (name == "y" || name == "dy") return y;
  if (name == "z" || name == "dz") return z;
  if (name == "degrees" || name == "angle")
    return whole.find("rad") == std::string::npos ? degrees : radians;
  return name.empty() || name == "note" || name == "comment" ? note : unknown;
}

/// Not a spreadsheet's error value, such as #N/A, #DIV/0! or ####.
bool is_comment(const std::string& cell) {
  return cell.starts_with('#') &&
         (cell == "#" ||
          cell.find_first_not_of("#ABCDEFGHIJKLMNOPQRSTUVWXYZ0/!?") != std::string::npos);
}

std::optional<double> to_number(const std::string& cell) {
  std::string text = cell.starts_with('+') ? cell.substr(1) : cell;
  std::ranges::replace(text, ',', '.');
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !(std::abs(value) < 1e100))
    return std::nullopt;
  return value;
}

class TableParser {
 public:
  explicit TableParser(std::string name) : name_(std::move(name)) {}

  MotionTable parse(const std::string& text) && {
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
      ++line_;
      columns_.empty() ? try_header(line) : add_row(split(line, separator_));
    }
    if (columns_.empty()) {
      throw InputError(
          name_ +
          ": no header row was found; it needs the column t, and any of x, y, z and degrees");
    }
    if (table_.times.size() < 2) fail("a table needs at least two rows");
    if (!doubtful_.empty() && !mark_is_sure_) throw InputError(doubtful_);
    return std::move(table_);
  }

 private:
  [[noreturn]] void fail(const std::string& cause) const {
    throw InputError(fmt::format("{}:{}: {}", name_, line_, cause));
  }

  /// The header is the first row with a time and one more known column; what is above it is a
  /// title.
  void try_header(const std::string& line) {
    for (const char separator : {';', '\t', ',', '|', ' '}) {
      const std::vector<std::string> headings =
          split(line.substr(line.starts_with('#') ? 1 : 0), separator);
      std::vector<Column> columns(headings.size());
      std::ranges::transform(headings, columns.begin(), column_named);
      const auto known =
          std::ranges::count_if(columns, [](Column column) { return column < note; });
      if (std::ranges::count(columns, time) == 0) continue;
      const bool prose = separator == ' ' && std::ranges::count(columns, unknown) > 0;
      if (known > 1 && !prose) return take_header(headings, columns, separator);
    }
  }

  void take_header(const std::vector<std::string>& headings, const std::vector<Column>& columns,
                   char separator) {
    std::array<int, unknown> seen{};
    for (std::size_t c = 0; c < columns.size(); ++c) {
      if (columns[c] < note && seen[std::min(columns[c], degrees)]++ > 0)
        fail(fmt::format("the column \"{}\" is there twice", headings[c]));
    }
    columns_ = columns;
    headings_ = headings;
    separator_ = separator;
  }

  void add_row(std::vector<std::string> cells) {
    if (cells.empty() || is_comment(cells[0]) || cells == headings_) return;
    if (cells.size() > columns_.size()) {
      fail(fmt::format(
          "this row has {} cells but the header has {}{}", cells.size(), columns_.size(),
          separator_ == ',' ? "; with decimal commas, separate the columns by semicolons" : ""));
    }
    cells.resize(columns_.size());
    for (std::size_t c = 0; c < cells.size(); ++c) {
      // Text is a remark, but numbers may be a motion under a wrong name.
      if (columns_[c] == unknown && to_number(cells[c])) {
        fail(
            fmt::format("the column \"{}\" is unknown but holds numbers; the columns are t, x, y, "
                        "z, degrees and note",
                        headings_[c]));
      }
      if (columns_[c] >= note) continue;
      const double value = number(cells[c], headings_[c]);
      if (columns_[c] == time && !table_.times.empty() && value <= table_.times.back()) {
        fail(fmt::format("the times must rise, but {} follows {}", value, table_.times.back()));
      }
      if (columns_[c] == time) table_.times.push_back(value);
      if (columns_[c] >= x && columns_[c] <= z) table_.shifts[columns_[c] - x].push_back(value);
      if (columns_[c] >= degrees)
        table_.degrees.push_back(columns_[c] == degrees ? value : value * 180 / std::numbers::pi);
    }
  }

  double number(const std::string& cell, const std::string& heading) {
    const std::optional<double> value = to_number(cell);
    if (!value) {
      fail(cell.empty() ? fmt::format("the column \"{}\" is empty here", heading)
                        : fmt::format(R"("{}" in the column "{}" is not a plain, finite number)",
                                      cell, heading));
    }
    note_mark(cell);
    return *value;
  }

  /// A table has one decimal mark. "1,250" alone could as well be a thousand and more.
  void note_mark(const std::string& cell) {
    const std::size_t place = cell.find_first_of(".,");
    if (place == std::string::npos) return;
    if (mark_ != 0 && mark_ != cell[place])
      fail(
          fmt::format("\"{}\" has another decimal mark than the numbers before it; write no "
                      "thousands separators",
                      cell));
    mark_ = cell[place];
    const std::size_t first = cell.find_first_of("0123456789");
    const bool like_thousands = cell.size() == place + 4 && first < place && cell[first] != '0' &&
                                place - first <= 3 && cell.find_first_of("eE") == std::string::npos;
    const bool native = mark_ == '.' && separator_ != ';';
    mark_is_sure_ |= native || !like_thousands;
    if (like_thousands && doubtful_.empty()) {
      doubtful_ = fmt::format(
          "{}:{}: \"{}\" could have a decimal mark or a thousands separator; write it with more or "
          "fewer decimals",
          name_, line_, cell);
    }
  }

  std::string name_;
  int line_ = 0;
  char separator_ = ',';
  char mark_ = 0;
  bool mark_is_sure_ = false;
  std::string doubtful_;
  std::vector<Column> columns_;
  std::vector<std::string> headings_;
  MotionTable table_;
};

}  // namespace

MotionTable parse_table(std::string_view bytes, const std::string& name) {
  return TableParser(name).parse(decode_text(bytes, name));
}

}  // namespace curvale
