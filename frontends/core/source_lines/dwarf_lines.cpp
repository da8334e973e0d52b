#include "dwarf_lines.hpp"

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <lcdsim/buses/core/names.hpp>

#include "short_path.hpp"

namespace lcdsim {
namespace {

constexpr int deepest_scope = 64;

Dwarf_Word number(Dwarf_Die& die, unsigned attribute) {
  Dwarf_Attribute found;
  Dwarf_Word value = 0;
  dwarf_formudata(dwarf_attr(&die, attribute, &found), &value);
  return value;
}

/// Adds the inlined calls around `pc`, the outermost first.
void find_inlined(Dwarf_Die& scope, Dwarf_Addr pc, std::vector<Dwarf_Die>& calls, int depth) {
  Dwarf_Die child;
  if (depth > deepest_scope || dwarf_child(&scope, &child) != 0) return;
  do {
    if (dwarf_haspc(&child, pc) != 1) continue;
    if (dwarf_tag(&child) == DW_TAG_inlined_subroutine) calls.push_back(child);
    return find_inlined(child, pc, calls, depth + 1);
  } while (dwarf_siblingof(&child, &child) == 0);
}

/// Functions that the linker dropped all claim address zero, so the start has to match.
std::optional<Dwarf_Die> find_function(Dwarf_Die& unit, Dwarf_Addr start) {
  struct Search {
    Dwarf_Addr start;
    std::optional<Dwarf_Die> found;
  } search{start, {}};
  dwarf_getfuncs(
      &unit,
      [](Dwarf_Die* die, void* argument) -> int {
        auto& state = *static_cast<Search*>(argument);
        Dwarf_Addr low = 0;
        if (dwarf_lowpc(die, &low) == 0 ? low != state.start : dwarf_haspc(die, state.start) != 1)
          return DWARF_CB_OK;
        state.found = *die;
        return DWARF_CB_ABORT;
      },
      &search, 0);
  return search.found;
}

std::string path_of(const char* file) { return short_path(file != nullptr ? file : ""); }

Origin lines_in(Dwarf_Die& unit, Dwarf_Die& function, const std::string& name, Dwarf_Addr pc) {
  Dwarf_Line* const line = dwarf_getsrc_die(&unit, pc);
  Dwarf_Files* files = nullptr;
  if (line == nullptr || dwarf_getsrcfiles(&unit, &files, nullptr) != 0) return {};
  Origin origin = {{path_of(dwarf_linesrc(line, nullptr, nullptr)), 0, name}};
  dwarf_lineno(line, &origin.back().line);
  std::vector<Dwarf_Die> calls;
  find_inlined(function, pc, calls, 0);
  for (auto call = calls.rbegin(); call != calls.rend(); ++call) {
    const char* const inlined = dwarf_diename(&*call);
    origin.back().function = inlined != nullptr ? inlined : "";
    origin.push_back(
        {path_of(dwarf_filesrc(files, number(*call, DW_AT_call_file), nullptr, nullptr)),
         static_cast<int>(number(*call, DW_AT_call_line)), name});
  }
  return origin;
}

}  // namespace

Origin lines_at(Dwarf& dwarf, std::uint64_t start, const std::string& name, std::uint64_t pc) {
  Origin origin;
  Dwarf_CU* next = nullptr;
  Dwarf_Die unit;
  while (origin.empty() &&
         dwarf_get_units(&dwarf, next, &next, nullptr, nullptr, &unit, nullptr) == 0) {
    if (auto function = find_function(unit, start)) origin = lines_in(unit, *function, name, pc);
  }
  return origin;
}

Origin assembler_line_at(Dwarf& dwarf, std::uint64_t pc) {
  Dwarf_CU* next = nullptr;
  Dwarf_Die unit;
  while (dwarf_get_units(&dwarf, next, &next, nullptr, nullptr, &unit, nullptr) == 0) {
    if (dwarf_srclang(&unit) != DW_LANG_Mips_Assembler || dwarf_haspc(&unit, pc) != 1) continue;
    Dwarf_Line* const line = dwarf_getsrc_die(&unit, pc);
    if (line == nullptr) continue;
    Origin origin = {{path_of(dwarf_linesrc(line, nullptr, nullptr)), 0, {}}};
    dwarf_lineno(line, &origin.back().line);
    return origin;
  }
  return {};
}

}  // namespace lcdsim
