#include "source_lines.hpp"

#include <algorithm>
#include <filesystem>

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <lcdsim/buses/core/names.hpp>

namespace lcdsim::firmware {
namespace {

constexpr int deepest_scope = 64;

Dwarf_Word number(Dwarf_Die& die, unsigned attribute) {
  Dwarf_Attribute found;
  Dwarf_Word value = 0;
  dwarf_formudata(dwarf_attr(&die, attribute, &found), &value);
  return value;
}

/// Adds the inlined calls around `pc`, the outermost first.
void find_inlined(Dwarf_Die& scope, Address pc, std::vector<Dwarf_Die>& calls, int depth) {
  Dwarf_Die child;
  if (depth > deepest_scope || dwarf_child(&scope, &child) != 0) return;
  do {
    if (dwarf_haspc(&child, pc) != 1) continue;
    if (dwarf_tag(&child) == DW_TAG_inlined_subroutine) calls.push_back(child);
    return find_inlined(child, pc, calls, depth + 1);
  } while (dwarf_siblingof(&child, &child) == 0);
}

/// Functions that the linker dropped all claim address zero, so the start has to match.
std::optional<Dwarf_Die> find_function(Dwarf_Die& unit, Address start) {
  struct Search {
    Address start;
    std::optional<Dwarf_Die> found;
  } search{start, {}};
  dwarf_getfuncs(
      &unit,
      [](Dwarf_Die* die, void* argument) -> int {
        auto& state = *static_cast<Search*>(argument);
        Dwarf_Addr low = 0;
        if (dwarf_lowpc(die, &low) != 0 || low != state.start) return DWARF_CB_OK;
        state.found = *die;
        return DWARF_CB_ABORT;
      },
      &search, 0);
  return search.found;
}

std::string short_path(const char* file) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path path = fs::path(file != nullptr ? file : "").lexically_normal();
  const std::string relative = path.lexically_relative(fs::current_path(ignored)).string();
  return relative.empty() || starts_with(relative, "..") ? path.string() : relative;
}

Origin lines_in(Dwarf_Die& unit, Dwarf_Die& function, const std::string& name, Address pc) {
  Dwarf_Line* const line = dwarf_getsrc_die(&unit, pc);
  Dwarf_Files* files = nullptr;
  if (line == nullptr || dwarf_getsrcfiles(&unit, &files, nullptr) != 0) return {};
  Origin origin = {{short_path(dwarf_linesrc(line, nullptr, nullptr)), 0, name}};
  dwarf_lineno(line, &origin.back().line);
  std::vector<Dwarf_Die> calls;
  find_inlined(function, pc, calls, 0);
  for (auto call = calls.rbegin(); call != calls.rend(); ++call) {
    const char* const inlined = dwarf_diename(&*call);
    origin.back().function = inlined != nullptr ? inlined : "";
    origin.push_back(
        {short_path(dwarf_filesrc(files, number(*call, DW_AT_call_file), nullptr, nullptr)),
         static_cast<int>(number(*call, DW_AT_call_line)), name});
  }
  return origin;
}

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
  Dwarf_CU* next = nullptr;
  Dwarf_Die unit;
  while (origin.empty() && dwarf_ && function != nullptr &&
         dwarf_get_units(dwarf_.get(), next, &next, nullptr, nullptr, &unit, nullptr) == 0) {
    if (auto die = find_function(unit, function->start))
      origin = lines_in(unit, *die, function->name, pc);
  }
  if (origin.empty())
    origin = {{{}, 0, function != nullptr ? function->name : fmt::format("address {:#06x}", pc)}};
  return origin;
}

}  // namespace lcdsim::firmware
