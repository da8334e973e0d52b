#include "archive.hpp"

#include <filesystem>

#include <dlfcn.h>
#include <lcdsim/frontends/core/files/text.hpp>
#include <zip.h>

namespace lcdsim::capture {
namespace {

constexpr std::size_t largest_in_memory = std::size_t{1} << 30;
constexpr std::size_t largest_text = std::size_t{16} << 20;

/// libzip brings OpenSSL with it, whose loading would be a fifth of every short run.
void* from_libzip(const char* function) {
  static void* const library = dlopen(LCDSIM_LIBZIP, RTLD_LAZY);
  void* const address = library == nullptr ? nullptr : dlsym(library, function);
  if (address == nullptr) throw InputError("reading a zip needs {}", LCDSIM_LIBZIP);
  return address;
}
#define LIBZIP(function) reinterpret_cast<decltype(&(function))>(from_libzip(#function))

}  // namespace

struct Archive::Zip {
  std::string bytes;
  std::unique_ptr<zip_t, void (*)(zip_t*)> handle{nullptr, LIBZIP(zip_discard)};
};

class Archive::Entry final : public ByteStream {
 public:
  Entry(const Archive& archive, const std::string& entry)
      : zip_(archive.zip_),
        place_(fmt::format("{}: {}", archive.name_, entry)),
        left_(archive.size_of({entry})),
        file_(LIBZIP(zip_fopen)(zip_->handle.get(), entry.c_str(), 0), LIBZIP(zip_fclose)) {
    if (!file_)
      throw InputError("{} cannot be read: {}", place_, LIBZIP(zip_strerror)(zip_->handle.get()));
  }

  std::size_t read(char* into, std::size_t count) override {
    std::size_t filled = 0;
    // The checksum is only compared by the read that finds the end.
    for (zip_int64_t got = 1; got > 0 && filled < count; filled += got) {
      got = LIBZIP(zip_fread)(file_.get(), into + filled, count - filled);
      if (got < 0)
        throw InputError("{} is damaged: {}", place_, LIBZIP(zip_file_strerror)(file_.get()));
    }
    if (filled > left_) throw InputError("{} is damaged: it is longer than the zip says", place_);
    left_ -= filled;
    return filled;
  }

 private:
  std::shared_ptr<Zip> zip_;
  std::string place_;
  std::uint64_t left_;
  std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file_;
};

Archive::Archive(Input& input, const std::string& path)
    : name_(input.name()), zip_(std::make_shared<Zip>()) {
  std::error_code ignored;
  if (path != "-" && std::filesystem::is_regular_file(path, ignored))
    zip_->handle.reset(LIBZIP(zip_open)(path.c_str(), ZIP_RDONLY, nullptr));
  if (zip_->handle) return;
  // A zip is read from its end.
  zip_->bytes = input.rest(largest_in_memory);
  zip_source_t* source =
      LIBZIP(zip_source_buffer_create)(zip_->bytes.data(), zip_->bytes.size(), 0, nullptr);
  zip_->handle.reset(LIBZIP(zip_open_from_source)(source, ZIP_RDONLY, nullptr));
  if (zip_->handle) return;
  LIBZIP(zip_source_free)(source);
  throw InputError("{}: the zip is damaged or cut off; 'zip -FF' may rescue its first chunks",
                   name_);
}

Names Archive::entries() const {
  Names names;
  for (zip_int64_t index = 0; index < LIBZIP(zip_get_num_entries)(zip_->handle.get(), 0); ++index) {
    if (const char* entry = LIBZIP(zip_get_name)(zip_->handle.get(), index, 0))
      names.emplace_back(entry);
  }
  return names;
}

bool Archive::has(const std::string& entry) const {
  return LIBZIP(zip_name_locate)(zip_->handle.get(), entry.c_str(), 0) >= 0;
}

std::uint64_t Archive::size_of(const Names& entries) const {
  std::uint64_t total = 0;
  for (const std::string& entry : entries) {
    zip_stat_t status;
    if (LIBZIP(zip_stat)(zip_->handle.get(), entry.c_str(), 0, &status) != 0)
      throw InputError("{}: lacks {}", name_, quote(entry));
    total += std::min(status.size, Input::largest_size + 1);
    if (total > Input::largest_size)
      throw InputError("{}: unpacks to more than {} GiB", name_, Input::largest_size >> 30);
  }
  return total;
}

std::unique_ptr<ByteStream> Archive::open(const std::string& entry) const {
  return std::make_unique<Entry>(*this, entry);
}

std::string Archive::text_of(const std::string& entry) const {
  return as_utf8(Input(open(entry), fmt::format("{}({})", name_, entry)).rest(largest_text));
}

std::map<std::string, std::string> Archive::settings_in(const std::string& entry) const {
  std::map<std::string, std::string> values;
  for (const auto& line : split(text_of(entry), '\n')) {
    const auto equals = line.find('=');
    if (equals == std::string::npos) continue;
    values.emplace(trimmed(line.substr(0, equals)), trimmed(line.substr(equals + 1)));
  }
  return values;
}

}  // namespace lcdsim::capture
