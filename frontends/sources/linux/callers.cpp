#include "callers.hpp"

#include <algorithm>
#include <filesystem>

#include <lcdsim/frontends/core/source_lines/short_path.hpp>

namespace lcdsim::linux {
namespace {

bool is_installed(const std::string& file) {
  const auto has = [&](const char* part) { return file.find(part) != std::string::npos; };
  return starts_with(file, "<frozen") || starts_with(file, "/usr/lib") ||
         starts_with(file, "/usr/include") || has("/lib/python3") || has("-packages/") ||
         starts_with(file, "library/") || starts_with(file, "/rustc/") || has("/.cargo/");
}

/// Rust's symbols end in a hash.
std::string without_hash(const std::string& function) {
  const std::size_t hash = function.rfind("::h");
  return hash != std::string::npos && function.size() - hash == 19 ? function.substr(0, hash)
                                                                   : function;
}

bool is_main(const SourceLine& place) {
  return place.function.substr(place.function.rfind(':') + 1) == "main";
}

}  // namespace

const Origin& Callers::machine_code_at(const std::string& file, std::uint64_t address) {
  const auto [entry, is_new] = known_.try_emplace({file, address});
  const std::string name = std::filesystem::path(file).filename().string();
  if (!is_new || starts_with(name, "liblcdsim-preload") || starts_with(name, "libc.so"))
    return entry->second;
  entry->second = files_.try_emplace(file, file).first->second.lines_at(address);
  for (SourceLine& place : entry->second) {
    place.function = without_hash(place.function);
    place.in_library =
        place.file.empty() ? name.find(".so") != std::string::npos : is_installed(place.file);
  }
  return entry->second;
}

Origin Callers::of(std::string_view stack, const std::string& command) {
  const auto next_field = [&] {
    std::string field(stack.substr(0, stack.find('\0')));
    stack.remove_prefix(std::min(field.size() + 1, stack.size()));
    return field;
  };
  Origin origin;
  while (std::count(stack.begin(), stack.end(), '\0') >= 3) {
    const std::string file = next_field();
    const std::uint64_t place = std::strtoull(next_field().c_str(), nullptr, 10);
    const std::string function = next_field();
    if (function.empty()) {
      const Origin& lines = machine_code_at(file, place);
      origin.insert(origin.end(), lines.begin(), lines.end());
      if (!lines.empty() && is_main(lines.back())) break;
    } else if (!starts_with(file, own_folder_) && !starts_with(file, "<frozen")) {
      origin.push_back({short_path(file), static_cast<int>(place), function, is_installed(file)});
    }
  }
  // Beside the user's own lines, what has none was linked in.
  const auto is_own = [](const SourceLine& place) { return place.line > 0 && !place.in_library; };
  if (std::any_of(origin.begin(), origin.end(), is_own)) {
    for (SourceLine& place : origin) place.in_library = !is_own(place);
  } else if (!command.empty()) {
    origin.push_back({{}, 0, quote(command)});
  }
  return origin;
}

}  // namespace lcdsim::linux
