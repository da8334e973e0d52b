#include "waiver.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <fnmatch.h>

namespace lcdsim {
namespace {

/// Whether `pattern` matches all of `text`, or its end from a separator on.
bool matches_end(const std::string& pattern, const std::string& text, std::string_view separator) {
  return fnmatch(pattern.c_str(), text.c_str(), 0) == 0 ||
         fnmatch(fmt::format("*{}{}", separator, pattern).c_str(), text.c_str(), 0) == 0;
}

}  // namespace

Waiver Waiver::parse(std::string_view text) {
  const auto at = std::min(text.find('@'), text.size());
  return {std::string(text.substr(0, at)), std::string(text.substr(std::min(at + 1, text.size())))};
}

bool Waiver::covers(const Origin& origin) const {
  const auto is_the_place = [&](const SourceLine& frame) {
    return matches_end(place, frame.file, "/") ||
           matches_end(place, fmt::format("{}:{}", frame.file, frame.line), "/") ||
           matches_end(place, frame.function.substr(0, frame.function.find('(')), "::");
  };
  return place.empty() || std::any_of(origin.begin(), origin.end(), is_the_place);
}

}  // namespace lcdsim
