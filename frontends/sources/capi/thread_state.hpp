#pragma once

#include <cstddef>
#include <cstdint>

#include <ucontext.h>

/// The state of a thread that a signal has interrupted, as its handler sees it.
namespace lcdsim::capi {

/// Has to come before hash_of_registers(), and outside the handler.
void find_program();
/// Of all registers and the top of the stack; or zero outside the program's own code.
std::uint64_t hash_of_registers(const mcontext_t& machine);
/// Of all that the process can write, but for the handler's stack and the object at `own`.
std::uint64_t hash_of_memory(const mcontext_t& machine, const void* own, std::size_t size);
bool has_other_threads();

}  // namespace lcdsim::capi
