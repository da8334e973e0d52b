#pragma once

#include <map>

#include <lcdsim/buses/core/names.hpp>
#include <lcdsim/frontends/core/files/input.hpp>

namespace lcdsim::capture {

/// A zip. Copies share it, and so do its open entries. Every failure throws InputError.
class Archive {
 public:
  /// Reads it in place if it is the plain file at `path`, and else holds all of `input`.
  Archive(Input& input, const std::string& path);

  const std::string& name() const { return name_; }
  Names entries() const;
  bool has(const std::string& entry) const;
  /// Refuses entries that together unpack to more than an input may have.
  std::uint64_t size_of(const Names& entries) const;
  /// It gives no more than size_of() has counted.
  std::unique_ptr<ByteStream> open(const std::string& entry) const;
  /// The whole of a small entry.
  std::string text_of(const std::string& entry) const;
  /// The keys and values of an INI file, whatever their sections.
  std::map<std::string, std::string> settings_in(const std::string& entry) const;

 private:
  struct Zip;
  class Entry;

  std::string name_;
  std::shared_ptr<Zip> zip_;
};

}  // namespace lcdsim::capture
