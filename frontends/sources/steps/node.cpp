#include "node.hpp"

#include <algorithm>
#include <charconv>
#include <filesystem>
#include <set>
#include <sstream>

#include <yaml-cpp/depthguard.h>
#include <yaml-cpp/eventhandler.h>
#include <yaml-cpp/yaml.h>

namespace lcdsim::steps {
namespace {

constexpr int deepest_nesting = 64;
constexpr std::size_t max_values = 500'000;
constexpr std::size_t max_text = std::size_t{32} << 20;

std::string key_name(std::string_view key) {
  std::string name = lower_case(key);
  std::replace(name.begin(), name.end(), '_', '-');
  return name;
}

/// Notes the line of a document's first value.
struct FirstValue final : YAML::EventHandler {
  using Mark = const YAML::Mark&;
  using Text = const std::string&;
  using Anchor = YAML::anchor_t;
  using Style = YAML::EmitterStyle::value;

  void note(Mark mark) { line = line > 0 ? line : mark.line + 1; }
  void OnDocumentStart(Mark mark) override { start = mark.line + 1; }
  void OnDocumentEnd() override {}
  void OnNull(Mark, Anchor) override {}
  void OnAlias(Mark mark, Anchor) override { note(mark); }
  void OnScalar(Mark mark, Text, Anchor, Text) override { note(mark); }
  void OnSequenceStart(Mark mark, Text, Anchor, Style) override { note(mark); }
  void OnSequenceEnd() override {}
  void OnMapStart(Mark mark, Text, Anchor, Style) override { note(mark); }
  void OnMapEnd() override {}

  int start = 0, line = 0;
};

/// YAML::Load() drops whatever follows the first document, which a slip in indentation can end;
/// and LoadAll() loops for ever on a stray comma.
void check_single_document(const std::string& file, const std::string& text) {
  constexpr int max_empty_documents = 4;
  std::istringstream stream(text);
  YAML::Parser parser(stream);
  FirstValue document;
  for (int count = 0; parser.HandleNextDocument(document = {}); ++count) {
    if (count == 0 || (document.line == 0 && count <= max_empty_documents)) continue;
    throw PlacedError(
        "{}:{}: this lies outside the first YAML document; a file holds one scenario, with its "
        "keys all indented alike",
        file, std::max(document.line, document.start));
  }
}

std::string_view hint_for(const std::string& text) {
  if (text.find("\n\t") != std::string::npos) return "; indent with spaces, not tabs";
  if (text.find("\u00A0") != std::string::npos) return "; the file has no-break spaces (U+00A0)";
  return text.find("```") != std::string::npos ? "; take out the Markdown fences (```)" : "";
}

}  // namespace

class Converter {
 public:
  Converter(const std::string& file, std::string_view text)
      : file_(std::make_shared<Node::File>(Node::File{file, {}})),
        text_(text),
        is_json_(starts_with(text, "{") && starts_with(trimmed(text.substr(1)), "\"")) {}

  Node convert(const YAML::Node& source, int depth, int line) {
    Node node;
    node.file_ = file_;
    // The parser puts an empty value on the line after its key.
    node.line_ = source.IsNull() ? line : source.Mark().line + 1;
    if (depth > deepest_nesting) throw node.error("values nest deeper than {}", deepest_nesting);
    if (source.IsScalar()) text_size_ += source.Scalar().size();
    if (++count_ > max_values || text_size_ > max_text) {
      throw node.error("there are more than {} values or 32 MiB of text, with aliases expanded",
                       max_values);
    }
    if (source.IsNull()) {
      const auto at = static_cast<std::size_t>(source.Mark().pos);
      node.is_tilde_ = is_json_ || (at < text_.size() && text_[at] == '~');
    } else if (source.IsScalar()) {
      node.kind_ = Node::Kind::Scalar;
      node.text_ = source.Scalar();
    } else if (source.IsSequence()) {
      node.kind_ = Node::Kind::List;
      node.items_ = std::make_shared<std::vector<Node>>();
      for (const auto& item : source) node.items_->push_back(convert(item, depth + 1, node.line_));
    } else if (source.IsMap()) {
      node.kind_ = Node::Kind::Map;
      node.entries_ = std::make_shared<std::vector<Node::Entry>>();
      std::set<std::string> seen;
      for (const auto& entry : source) {
        Node key = convert(entry.first, depth + 1, node.line_);
        if (!seen.insert(key_name(key.text())).second)
          throw key.error("{} is given twice", quote(key.text()));
        node.entries_->push_back({key, convert(entry.second, depth + 1, key.line_)});
      }
    }
    return node;
  }

 private:
  std::shared_ptr<Node::File> file_;
  std::string_view text_;
  bool is_json_;
  std::size_t count_ = 0, text_size_ = 0;
};

Node Node::parse(const std::string& file, const std::string& text) {
  try {
    check_single_document(file, text);
    return Converter(file, text).convert(YAML::Load(text), 0, 1);
  } catch (const YAML::DeepRecursion& problem) {
    throw PlacedError("{}:{}: values nest deeper than {}", file, problem.mark.line + 1,
                      deepest_nesting);
  } catch (const YAML::Exception& problem) {
    throw PlacedError("{}:{}: this is not valid YAML: {}{}", file, problem.mark.line + 1,
                      problem.msg, hint_for(text));
  }
}

Node Node::nothing() const {
  Node empty;
  empty.file_ = file_;
  empty.line_ = line_;
  return empty;
}

const std::string& Node::text() const {
  if (is_null())
    throw error(
        "a value is missing; put quotes around text that starts with #, is empty, or is the word "
        "null");
  if (!is_scalar()) throw error("expected a single value, not a {}", is_list() ? "list" : "map");
  return text_;
}

std::int64_t Node::integer(std::int64_t min, std::int64_t max) const {
  return placed([&] { return parse_integer(text(), min, max); });
}

double Node::number() const {
  double value = 0;
  const char* const end = text().data() + text().size();
  const auto result = std::from_chars(text().data(), end, value);
  if (result.ec != std::errc() || result.ptr != end)
    throw error("{} is not a number", quote(text()));
  return value;
}

bool Node::boolean() const {
  return placed([&] { return parse_flag(text()); });
}

Time Node::time() const {
  return placed([&] { return parse_time(text()); });
}

std::string Node::path(FileUse use) const {
  std::string name = text();
  std::replace(name.begin(), name.end(), '\\', '/');
  const std::string found = (std::filesystem::path(file_->name).parent_path() / name).string();
  return file_->paths.emplace(found == "-" ? "./-" : found, use)->first;
}

std::vector<Node> Node::items() const { return is_list() ? *items_ : std::vector{*this}; }

std::vector<std::uint32_t> Node::words(std::uint32_t max) const {
  std::vector<std::uint32_t> values;
  for (const Node& item : items())
    values.push_back(static_cast<std::uint32_t>(item.integer(0, max)));
  return values;
}

const std::vector<Node::Entry>& Node::entries() const {
  if (is_map()) return *entries_;
  throw error("expected 'key: value' pairs, not {}", is_scalar() ? quote(text_)
                                                     : is_list() ? "a list"
                                                                 : "nothing");
}

const Node& Node::with_keys(const Names& known) const {
  for (const auto& [key, value] : entries()) {
    if (std::find(known.begin(), known.end(), key_name(key.text())) != known.end()) continue;
    throw key.error("{}", unknown_name("key", key.text(), known).what());
  }
  return *this;
}

const Node* Node::find(std::string_view key) const {
  for (const auto& entry : entries()) {
    if (key_name(entry.key.text()) == key) return &entry.value;
  }
  return nullptr;
}

const Node& Node::at(std::string_view key) const {
  if (const Node* found = find(key)) return *found;
  throw error("'{}' is missing", key);
}

}  // namespace lcdsim::steps
