#include "unwinder.hpp"

#include <algorithm>
#include <filesystem>

#include <lcdsim/buses/core/names.hpp>

namespace lcdsim::firmware::avr {
namespace {

bool is_push(std::uint16_t op) { return (op & 0xFE0F) == 0x920F; }
bool is_indirect_call(std::uint16_t op) { return (op & 0xFFEF) == 0x9509; }

/// Where the CALL or RCALL (or else JMP or RJMP) at `at` goes, if there is one of `size` bytes.
std::optional<Address> target_of(const Image& image, Address at, Address size, bool call) {
  const std::uint16_t op = image.word_at(at);
  if (size == 4 && (op & 0xFE0E) == (call ? 0x940E : 0x940C)) {
    return 2 * ((op & 0x1F0U) << 13 | (op & 1U) << 16 | image.word_at(at + 2));
  }
  if (size == 2 && (op & 0xF000) == (call ? 0xD000 : 0xC000)) {
    return at + 2 + 2 * (static_cast<std::int16_t>(op << 4) >> 4);
  }
  return std::nullopt;
}

/// The registers that a function's prologue saves.
std::size_t pushes_of(const Image& image, const Function& function) {
  std::size_t count = 0;
  for (Address at = function.start; at < function.end; at += 2) {
    const std::uint16_t op = image.word_at(at);
    const bool saves_status = (op & 0xF9F0) == 0xB000 || op == 0x2411;  // IN r0, CLR r1
    if (!is_push(op) && !saves_status) break;
    count += is_push(op) ? 1 : 0;
  }
  return count;
}

/// Where build systems keep code that is not the user's.
constexpr std::string_view library_folders[] = {"/libraries/", "/cores/",       "/hardware/",
                                                "/libdeps/",   "/.platformio/", "/usr/"};

/// Sets SourceLine::in_library. The user's code is that in the folder of setup(), loop() or main(),
/// or below it.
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

bool Unwinder::leads_to(Address target, const Function& callee, int jumps) const {
  if (target == callee.start) return true;
  const Function* called = program_.function_at(target);
  if (called == nullptr || jumps == 0) return false;
  // A function may end by jumping to another, which then returns in its place.
  for (Address at = called->start; at < called->end; at += 2) {
    for (const Address size : {2, 4}) {
      const auto next = target_of(image_, at, size, false);
      const bool leaves = next && (*next < called->start || *next >= called->end);
      if (leaves && leads_to(*next, callee, jumps - 1)) return true;
    }
  }
  return false;
}

/// The AVR has no frame chain. So this looks up the stack for an address that follows a call to
/// `callee`, and returns the address of that call.
std::optional<Address> Unwinder::caller(const Function& callee, const CpuState& cpu,
                                        std::size_t& depth) const {
  const bool is_interrupt = starts_with(callee.name, "__vector_");
  for (depth += pushes_of(image_, callee); depth + cpu.address_size <= cpu.stack.size(); ++depth) {
    Address back = 0;
    for (int byte = 0; byte < cpu.address_size; ++byte) back = back << 8 | cpu.stack[depth + byte];
    back *= 2;
    if (back < 4 || program_.function_at(back - 2) == nullptr) continue;
    bool fits = is_interrupt || is_indirect_call(image_.word_at(back - 2));
    for (const Address size : {2, 4}) {
      const auto target = target_of(image_, back - size, size, true);
      fits = fits || (target && leads_to(*target, callee, 2));
    }
    if (!fits) continue;
    depth += cpu.address_size;
    return is_interrupt ? back : back - 2;
  }
  return std::nullopt;
}

Origin Unwinder::trace(const CpuState& cpu) {
  Origin origin;
  std::size_t depth = 0;
  for (std::optional<Address> pc = cpu.pc; pc && origin.size() < max_frames;) {
    const Origin& lines = lines_.at(*pc);
    origin.insert(origin.end(), lines.begin(), lines.end());
    const Function* function = program_.function_at(*pc);
    pc = function != nullptr && function->name != "main" ? caller(*function, cpu, depth)
                                                         : std::nullopt;
  }
  mark_libraries(origin);
  return origin;
}

}  // namespace lcdsim::firmware::avr
