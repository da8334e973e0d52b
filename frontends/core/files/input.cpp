#include "input.hpp"

#include <algorithm>
#include <cstring>
#include <filesystem>

#include <endian.h>
#include <lcdsim/buses/core/names.hpp>
#include <utf8.h>

namespace lcdsim {
namespace {

#ifdef LCDSIM_FUZZING
constexpr std::size_t read_size = 256;  // so that short inputs cross from one block to the next
#else
constexpr std::size_t read_size = std::size_t{1} << 16;
#endif

std::string read_all(ByteStream& source, const std::string& name, std::size_t max) {
  std::string bytes;
  for (std::size_t count = read_size; count == read_size && bytes.size() <= max;
       bytes.resize(bytes.size() - read_size + count)) {
    bytes.resize(bytes.size() + read_size);
    count = source.read(&bytes[bytes.size() - read_size], read_size);
  }
  if (bytes.size() > max) throw InputError("{}: is larger than {} MiB", name, max >> 20);
  if (source.cut_off()) throw InputError("{}: is cut off: its gzip stream has no end", name);
  return bytes;
}

}  // namespace

Input::Input(std::unique_ptr<ByteStream> source, std::string name)
    : name_(std::move(name)), source_(gunzipped(std::move(source), name_)), buffer_(4 * read_size) {
  std::string first(read_size, '\0');
  first.resize(read_raw(first.data(), first.size()));
  std::string_view bytes = first;
  // UTF-16 without a mark shows in the zeros beside its ASCII.
  const bool zeros_odd =
      bytes.size() > 3 && bytes[0] != 0 && bytes[1] == 0 && bytes[2] != 0 && bytes[3] == 0;
  const bool zeros_even =
      bytes.size() > 3 && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0 && bytes[3] != 0;
  if (starts_with(bytes, "\xFF\xFE") || zeros_odd) encoding_ = Encoding::Utf16Little;
  if (starts_with(bytes, "\xFE\xFF") || zeros_even) encoding_ = Encoding::Utf16Big;
  if (encoding_ == Encoding::Bytes) {
    filled_ = bytes.copy(buffer_.data(), bytes.size());
  } else {
    decode_utf16(bytes);
  }
  while (starts_with(start(), "\xEF\xBB\xBF"))
    std::memmove(buffer_.data(), buffer_.data() + 3, filled_ -= 3);
  ends_lines_with_return_ =
      start().find('\n') == std::string_view::npos && start().find('\r') != std::string_view::npos;
}

std::size_t Input::read_raw(char* into, std::size_t max) {
  const std::size_t count = source_->read(into, max);
  size_ += count;
  if (size_ > largest_size)
    throw InputError("{}: is larger than {} GiB", name_, largest_size >> 30);
  return count;
}

void Input::decode_utf16(std::string_view bytes) {
  undecoded_ += bytes;
  std::vector<std::uint16_t> units(undecoded_.size() / 2);
  undecoded_.copy(reinterpret_cast<char*>(units.data()), 2 * units.size());
  for (std::uint16_t& unit : units)
    unit = encoding_ == Encoding::Utf16Big ? be16toh(unit) : le16toh(unit);
  // The first of a surrogate pair waits for the second, and one without a second is replaced.
  const auto is_first = [](std::uint16_t unit) { return (unit & 0xFC00) == 0xD800; };
  if (!units.empty() && is_first(units.back())) units.pop_back();
  if (!units.empty() && is_first(units.back())) units.back() = 0xFFFD;
  undecoded_.erase(0, 2 * units.size());
  filled_ = utf8::unchecked::utf16to8(units.begin(), units.end(), buffer_.data() + filled_) -
            buffer_.data();
}

bool Input::fill() {
  std::memmove(buffer_.data(), buffer_.data() + taken_, filled_ -= taken_);
  taken_ = 0;
  buffer_.resize(std::max(buffer_.size(), filled_ + 2 * read_size));
  if (encoding_ == Encoding::Bytes) {
    const std::size_t count = read_raw(buffer_.data() + filled_, read_size);
    filled_ += count;
    return count > 0;
  }
  std::string bytes(read_size, '\0');
  bytes.resize(read_raw(bytes.data(), bytes.size()));
  decode_utf16(bytes);
  return !bytes.empty();
}

std::string_view Input::lines() {
  for (;;) {
    char* const begin = buffer_.data() + taken_;
    if (ends_lines_with_return_) std::replace(begin, buffer_.data() + filled_, '\r', '\n');
    const std::string_view unread(begin, filled_ - taken_);
    if (const auto last = unread.rfind('\n'); last != std::string_view::npos) {
      taken_ += last + 1;
      return unread.substr(0, last + 1);
    }
    if (unread.size() > longest_line) throw InputError("{}: has a line longer than 1 MiB", name_);
    if (fill()) continue;
    buffer_[filled_] = '\n';
    taken_ = filled_;
    return {buffer_.data(), filled_};
  }
}

std::optional<std::string_view> Input::line() {
  if (unread_lines_.empty()) unread_lines_ = lines();
  if (unread_lines_.empty()) return std::nullopt;
  const auto end = std::min(unread_lines_.find('\n'), unread_lines_.size());
  const auto text = unread_lines_.substr(0, end);
  unread_lines_.remove_prefix(std::min(end + 1, unread_lines_.size()));
  ++line_number_;
  return text.substr(0, text.find_last_not_of('\r') + 1);
}

std::string Input::rest(std::size_t max) {
  std::string text;
  do {
    text.append(buffer_.data() + taken_, filled_ - taken_);
    taken_ = filled_;
    if (text.size() > max) throw InputError("{}: is larger than {} MiB", name_, max >> 20);
  } while (fill());
  if (cut_off()) throw InputError("{}: is cut off: its gzip stream has no end", name_);
  return text;
}

std::string extension_of(const std::string& path) {
  const std::filesystem::path name = lower_case(path);
  return (name.extension() == ".gz" ? name.stem() : name).extension();
}

std::string read_bytes(const std::string& path, std::size_t max) {
  return read_all(*open_stream(path), name_of_input(path), max);
}

std::string read_unpacked(const std::string& path, std::size_t max) {
  const std::string name = name_of_input(path);
  return read_all(*gunzipped(open_stream(path), name), name, max);
}

}  // namespace lcdsim
