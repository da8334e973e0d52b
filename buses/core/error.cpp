#include "error.hpp"

#include <new>
#include <system_error>

namespace lcdsim {
namespace {

template <class Kind>
bool is(const std::exception& problem) {
  return dynamic_cast<const Kind*>(&problem) != nullptr;
}

}  // namespace

bool is_bug(const std::exception& problem) {
  return !is<InputError>(problem) && !is<std::bad_alloc>(problem) &&
         !is<std::system_error>(problem);
}

std::string message_of(const std::exception& problem) {
  if (is<std::bad_alloc>(problem)) return "out of memory";
  if (!is_bug(problem)) return problem.what();
  return fmt::format("this is a bug in lcdsim, not in your input; please report it: {}",
                     problem.what());
}

}  // namespace lcdsim
