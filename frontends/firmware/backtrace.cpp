#include "backtrace.hpp"

#include <algorithm>
#include <filesystem>

#include <dwarf.h>
#include <elfutils/libdw.h>
#include <lcdsim/buses/core/names.hpp>

namespace lcdsim::firmware {
namespace {

constexpr std::size_t most_frames = 12;
constexpr int deepest_scope = 64;

bool is_push(std::uint16_t op) { return (op & 0xFE0F) == 0x920F; }
bool is_indirect_call(std::uint16_t op) { return (op & 0xFFEF) == 0x9509; }

/// Where the CALL or RCALL (or else JMP or RJMP) at `at` goes, if there is one of `size` bytes.
std::optional<Address> target_of(const Program& program, Address at, Address size, bool call) {
  const std::uint16_t op = program.word_at(at);
  if (size == 4 && (op & 0xFE0E) == (call ? 0x940E : 0x940C)) {
    return 2 * ((op & 0x1F0U) << 13 | (op & 1U) << 16 | program.word_at(at + 2));
  }
  if (size == 2 && (op & 0xF000) == (call ? 0xD000 : 0xC000)) {
    return at + 2 + 2 * (static_cast<std::int16_t>(op << 4) >> 4);
  }
  return std::nullopt;
}

/// The registers that a function's prologue saves.
std::size_t pushes_of(const Program& program, const Function& function) {
  std::size_t count = 0;
  for (Address at = function.start; at < function.end; at += 2) {
    const std::uint16_t op = program.word_at(at);
    const bool saves_status = (op & 0xF9F0) == 0xB000 || op == 0x2411;  // IN r0, CLR r1
    if (!is_push(op) && !saves_status) break;
    count += is_push(op) ? 1 : 0;
  }
  return count;
}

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

/// The user's code is that in the folder of setup(), loop() or main(), or below it.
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

}  // namespace

Backtracer::Backtracer(Program& program)
    : program_(program),
      elf_(program.elf.empty() ? nullptr : elf_memory(program.elf.data(), program.elf.size()),
           elf_end),
      dwarf_(elf_ ? dwarf_begin_elf(elf_.get(), DWARF_C_READ, nullptr) : nullptr, dwarf_end) {}

const Origin& Backtracer::lines_at(Address pc) {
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

bool Backtracer::leads_to(Address target, const Function& callee, int jumps) const {
  if (target == callee.start) return true;
  const Function* called = program_.function_at(target);
  if (called == nullptr || jumps == 0) return false;
  // A function may end by jumping to another, which then returns in its place.
  for (Address at = called->start; at < called->end; at += 2) {
    for (const Address size : {2, 4}) {
      const auto next = target_of(program_, at, size, false);
      const bool leaves = next && (*next < called->start || *next >= called->end);
      if (leaves && leads_to(*next, callee, jumps - 1)) return true;
    }
  }
  return false;
}

/// The AVR has no frame chain. So this looks up the stack for an address that follows a call to
/// `callee`, and returns the address of that call.
std::optional<Address> Backtracer::caller(const Function& callee, const CpuState& cpu,
                                          std::size_t& depth) const {
  const bool is_interrupt = starts_with(callee.name, "__vector_");
  for (depth += pushes_of(program_, callee); depth + cpu.address_size <= cpu.stack.size();
       ++depth) {
    Address back = 0;
    for (int byte = 0; byte < cpu.address_size; ++byte) back = back << 8 | cpu.stack[depth + byte];
    back *= 2;
    if (back < 4 || program_.function_at(back - 2) == nullptr) continue;
    bool fits = is_interrupt || is_indirect_call(program_.word_at(back - 2));
    for (const Address size : {2, 4}) {
      const auto target = target_of(program_, back - size, size, true);
      fits = fits || (target && leads_to(*target, callee, 2));
    }
    if (!fits) continue;
    depth += cpu.address_size;
    return is_interrupt ? back : back - 2;
  }
  return std::nullopt;
}

Origin Backtracer::trace(const CpuState& cpu) {
  Origin origin;
  std::size_t depth = 0;
  for (std::optional<Address> pc = cpu.pc; pc && origin.size() < most_frames;) {
    const Origin& lines = lines_at(*pc);
    origin.insert(origin.end(), lines.begin(), lines.end());
    const Function* function = program_.function_at(*pc);
    pc = function != nullptr && function->name != "main" ? caller(*function, cpu, depth)
                                                         : std::nullopt;
  }
  mark_libraries(origin);
  return origin;
}

}  // namespace lcdsim::firmware
