#include "call_stack.hpp"

#include <algorithm>
#include <filesystem>
#include <map>
#include <mutex>

#include <dlfcn.h>
#include <execinfo.h>
#include <lcdsim/buses/core/names.hpp>
#include <link.h>

#include "object_file.hpp"

namespace lcdsim {
namespace {

constexpr std::size_t max_frames = 12;

/// A test framework's own callers say nothing about the driver.
bool is_a_test_runner(const SourceLine& place) {
  const auto is_in = [&](const char* prefix) { return starts_with(place.function, prefix); };
  return is_in("Catch::") || is_in("testing::") || is_in("doctest::") || is_in("UnityDefault");
}

Origin look_up(void* return_address) {
  static std::map<std::string, ObjectFile> files;
  Dl_info about;
  link_map* object = nullptr;
  if (dladdr1(return_address, &about, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP) == 0)
    return {};
  const std::string path = object->l_name[0] != '\0' ? object->l_name : "/proc/self/exe";
  const std::string name = std::filesystem::path(path).filename().string();
  if (starts_with(name, "liblcdsim") || starts_with(name, "libc.so")) return {};
  // The call is just before where it returns to.
  const std::uint64_t call = reinterpret_cast<std::uintptr_t>(return_address) - object->l_addr - 1;
  Origin origin;
  for (SourceLine& place : files.try_emplace(path, path).first->second.lines_at(call)) {
    place.in_library = starts_with(place.file, "/usr/");
    const bool is_wrapper = starts_with(place.function, "lcdsim::Lcd::") ||
                            std::filesystem::path(place.file).filename() == "lcdsim.hpp";
    if (!is_wrapper) origin.push_back(std::move(place));
  }
  return origin;
}

}  // namespace

CallStack CallStack::here() {
  CallStack stack;
  stack.count_ = backtrace(stack.addresses_.data(), static_cast<int>(stack.addresses_.size()));
  // A sanitizer wraps backtrace(), and so adds a frame of its own.
  const auto begin = stack.addresses_.begin(), end = begin + stack.count_;
  if (const auto caller = std::find(begin, end, __builtin_return_address(0)); caller != end)
    std::fill(begin, caller, nullptr);
  return stack;
}

Origin CallStack::origin() const {
  static std::mutex mutex;
  static std::map<void*, Origin> known;
  const std::lock_guard lock(mutex);
  Origin origin;
  for (int index = 0; index < count_; ++index) {
    const auto [entry, is_new] = known.try_emplace(addresses_[index]);
    if (is_new) entry->second = look_up(entry->first);
    for (const SourceLine& place : entry->second) {
      if (is_a_test_runner(place)) return origin;
      origin.push_back(place);
      if (place.function == "main" || place.function == "app_main" || origin.size() == max_frames)
        return origin;
    }
  }
  return origin;
}

}  // namespace lcdsim
