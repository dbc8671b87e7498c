#include "report/journal.h"

#include <numeric>

#include "quality/histogram.h"

namespace curvale {

void Journal::add_frame(int step, double time, const Frame& frame, const Cut& cut, int every) {
  every_ = every;
  count(time, frame);
  if (is_due(step)) keep(draw_picture(step, time, frame, cut));
}

void Journal::add_last_frame(int step, double time, const Frame& frame, const Cut& cut,
                             const std::optional<Point<3>>& mark) {
  count(time, frame);
  keep(draw_picture(step, time, frame, cut, mark));
}

void Journal::count(double time, const Frame& frame) {
  last_ = {time, count_by_class(frame.distortion, distortion_classes),
           count_by_class(frame.jacobian_ratio, ratio_classes)};
  if (first_.distortion.empty()) first_ = last_;
}

void Journal::keep(Picture picture) {
  const auto is_too_much = [&] {
    const std::size_t bytes = std::accumulate(
        pictures_.begin(), pictures_.end(), picture.data.size(),
        [](std::size_t sum, const Picture& other) { return sum + other.data.size(); });
    return pictures_.size() > max_pictures || bytes > max_bytes;
  };
  const auto is_outdated = [&](const Picture& other) {
    return other.step == picture.step || !is_due(other.step);
  };
  std::erase_if(pictures_, is_outdated);
  for (; pictures_.size() > 1 && is_too_much(); std::erase_if(pictures_, is_outdated))
    thinning_ *= 2;
  pictures_.push_back(std::move(picture));
}

}  // namespace curvale
