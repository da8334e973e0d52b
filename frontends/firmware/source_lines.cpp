#include "source_lines.hpp"

#include <algorithm>
#include <filesystem>

#include <elfutils/libdw.h>
#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/origins/dwarf_lines.hpp>

namespace lcdsim::firmware {
namespace {

/// Where build systems keep code that is not the user's.
constexpr std::string_view library_folders[] = {"/libraries/", "/cores/",       "/hardware/",
                                                "/libdeps/",   "/.platformio/", "/usr/"};

}  // namespace

void mark_libraries(Origin& origin) {
  namespace fs = std::filesystem;
  const auto full_path = [](const SourceLine& place) {
    std::error_code ignored;
    return fs::absolute(place.file, ignored).lexically_normal();
  };
  const auto anchor = std::find_if(origin.begin(), origin.end(), [](const SourceLine& place) {
    return !place.file.empty() &&
           (place.function == "setup" || place.function == "loop" || place.function == "main");
  });
  // The examples that come with a library lie in its folder.
  const std::string home =
      anchor != origin.end() ? full_path(*anchor).parent_path().string() + "/" : "";
  const bool has_home = anchor != origin.end() && home.find("/cores/") == std::string::npos;
  for (SourceLine& place : origin) {
    const std::string path = full_path(place).string();
    const bool at_home = has_home && starts_with(path, home);
    const std::string rest = at_home ? path.substr(home.size() - 1) : path;
    place.in_library =
        place.file.empty() || (has_home && !at_home) ||
        std::any_of(std::begin(library_folders), std::end(library_folders),
                    [&](auto folder) { return rest.find(folder) != std::string::npos; });
  }
}

SourceLines::SourceLines(Program& program)
    : program_(program),
      elf_(program.elf.empty() ? nullptr : elf_memory(program.elf.data(), program.elf.size()),
           elf_end),
      dwarf_(elf_ ? dwarf_begin_elf(elf_.get(), DWARF_C_READ, nullptr) : nullptr, dwarf_end) {}

const Origin& SourceLines::at(Address pc) {
  Origin& origin = known_[pc];
  const Function* function = program_.function_at(pc);
  if (origin.empty() && dwarf_ && function != nullptr)
    origin = lines_at(*dwarf_, function->start, function->name, pc);
  if (origin.empty())
    origin = {{{}, 0, function != nullptr ? function->name : fmt::format("address {:#06x}", pc)}};
  return origin;
}

}  // namespace lcdsim::firmware
