#pragma once

#include <map>
#include <memory>

#include <lcdsim/buses/checks/findings.hpp>
#include <lcdsim/models/core/option_table.hpp>

namespace lcdsim::steps {

/// An InputError that already names its place.
struct PlacedError : InputError {
  using InputError::InputError;
};

enum class FileUse : std::uint8_t { Input, Golden, Output };
using NamedFiles = std::multimap<std::string, FileUse>;

/// A value in a YAML file, which knows where it stands. Whatever is asked of it that it is not
/// throws an error with the file and line.
class Node {
 public:
  struct Entry;

  /// Limits the nesting and the expansion of aliases.
  static Node parse(const std::string& file, const std::string& text);

  bool is_null() const { return kind_ == Kind::Null; }
  /// A null that is meant: `~`, or JSON's `null`. YAML also makes one of a comment or `NULL`.
  bool is_tilde() const { return is_tilde_; }
  bool is_scalar() const { return kind_ == Kind::Scalar; }
  bool is_list() const { return kind_ == Kind::List; }
  bool is_map() const { return kind_ == Kind::Map; }
  SourceLine place() const { return {file_->name, line_, {}}; }
  /// An empty value in the same place.
  Node nothing() const;

  const std::string& text() const;
  std::int64_t integer(std::int64_t min, std::int64_t max) const;
  double number() const;
  bool boolean() const;
  Time time() const;
  /// A path, taken from the folder of the file.
  std::string path(FileUse use = FileUse::Input) const;
  /// Those that path() has given, for any value of the file.
  const NamedFiles& paths() const { return file_->paths; }
  /// The items of a list; any other value counts as a list of one.
  std::vector<Node> items() const;
  std::vector<std::uint32_t> words(std::uint32_t max) const;
  const std::vector<Entry>& entries() const;

  /// Checks that this is a map with no keys but `known`.
  const Node& with_keys(const Names& known) const;
  const Node* find(std::string_view key) const;
  const Node& at(std::string_view key) const;

  template <class... Args>
  PlacedError error(fmt::format_string<Args...> format, Args&&... args) const {
    return PlacedError("{}:{}: {}", file_->name, line_,
                       fmt::format(format, std::forward<Args>(args)...));
  }
  /// Calls `action`, and puts this place before an InputError that it throws.
  template <class Action>
  decltype(auto) placed(Action&& action) const {
    try {
      return action();
    } catch (const PlacedError&) {
      throw;
    } catch (const InputError& problem) {
      throw error("{}", problem.what());
    }
  }

 private:
  friend class Converter;
  enum class Kind : std::uint8_t { Null, Scalar, List, Map };

  struct File {
    std::string name;
    NamedFiles paths;
  };

  Kind kind_ = Kind::Null;
  std::shared_ptr<File> file_;
  int line_ = 1;
  bool is_tilde_ = false;
  std::string text_;
  // Shared, so that a step can keep its node cheaply.
  std::shared_ptr<std::vector<Node>> items_;
  std::shared_ptr<std::vector<Entry>> entries_;
};

struct Node::Entry {
  Node key, value;
};

}  // namespace lcdsim::steps
