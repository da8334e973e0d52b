// Expectations on the picture.

#include <algorithm>
#include <filesystem>

#include <lcdsim/frontends/core/files/output.hpp>
#include <lcdsim/frontends/core/files/png.hpp>

#include "steps.hpp"

namespace lcdsim::steps {
namespace {

namespace fs = std::filesystem;

constexpr Named<Rgb> colour_names[] = {{"on", dot_on},          {"off", dot_off},
                                       {"black", {0, 0, 0}},    {"white", {255, 255, 255}},
                                       {"red", {255, 0, 0}},    {"green", {0, 255, 0}},
                                       {"blue", {0, 0, 255}},   {"yellow", {255, 255, 0}},
                                       {"cyan", {0, 255, 255}}, {"magenta", {255, 0, 255}}};

std::string to_hex(Rgb colour) {
  return fmt::format("#{:02x}{:02x}{:02x}", colour.red, colour.green, colour.blue);
}

/// Which part of the picture to compare, and how closely.
struct Comparison {
  Rectangle region;
  int tolerance;  ///< in each colour
  std::int64_t max_different = 0;
  Moment moment = Moment::Settled;
  int glass_width, glass_height;

  Comparison(const Node& node, const Glass& glass, int default_tolerance)
      : region{0, 0, glass.width, glass.height},
        tolerance(default_tolerance),
        glass_width(glass.width),
        glass_height(glass.height) {
    if (!node.is_map()) return;
    if (const Node* given = node.find("region"))
      region = rectangle_of(*given, glass.width, glass.height);
    if (const Node* given = node.find("tolerance"))
      tolerance = static_cast<int>(given->integer(0, 255));
    if (const Node* given = node.find("most-different"))
      max_different = given->integer(0, INT32_MAX);
    if (const Node* given = node.find("settled"))
      moment = given->boolean() ? Moment::Settled : Moment::Scanned;
  }

  Image crop(const Image& whole) const {
    Image part(region.width, region.height);
    for (int y = 0; y < part.height; ++y) {
      for (int x = 0; x < part.width; ++x) part.at(x, y) = whole.at(region.x + x, region.y + y);
    }
    return part;
  }
  bool is_whole(const Image& image) const {
    return image.width == glass_width && image.height == glass_height;
  }
  /// A golden image holds either the region or the whole glass. Nothing if it has another size.
  std::optional<Image> part_of(const Image& golden) const {
    if (is_whole(golden)) return crop(golden);
    return golden.width == region.width && golden.height == region.height ? std::optional(golden)
                                                                          : std::nullopt;
  }
  Image picture(Session& session) const { return crop(session.host().look().picture(moment).dots); }

  bool differ(Rgb a, Rgb b) const {
    return std::max({std::abs(a.red - b.red), std::abs(a.green - b.green),
                     std::abs(a.blue - b.blue)}) > tolerance;
  }

  /// Says how two images of the region differ, if they do so too much.
  std::optional<std::string> mismatch(const Image& wanted, const Image& got) const {
    std::int64_t count = 0;
    std::string first;
    for (int y = 0; y < got.height; ++y) {
      for (int x = 0; x < got.width; ++x) {
        if (!differ(wanted.at(x, y), got.at(x, y)) || count++ > 0) continue;
        first = fmt::format("{} instead of {} at {}, {}", to_hex(got.at(x, y)),
                            to_hex(wanted.at(x, y)), region.x + x, region.y + y);
      }
    }
    if (count <= max_different) return std::nullopt;
    return fmt::format("{} different dot{}, first {}", count, count == 1 ? "" : "s", first);
  }

  /// The differences in red, on a pale copy of what was got.
  Image difference(const Image& wanted, Image got) const {
    std::transform(got.pixels.begin(), got.pixels.end(), wanted.pixels.begin(), got.pixels.begin(),
                   [&](Rgb dot, Rgb right) {
                     const auto pale = static_cast<std::uint8_t>(191 + dot.green / 4);
                     return differ(dot, right) ? Rgb{255, 0, 0} : Rgb{pale, pale, pale};
                   });
    return got;
  }

  /// As expect(), for a picture that is no file.
  bool check(Session& session, bool record, const Node& place, const std::string& what,
             const std::string& name, const Image& wanted) const {
    const Image got = picture(session);
    const auto how = mismatch(wanted, got);
    if (!how || !record) return !how;
    return expect(session, true, false, place, what, name, *how,
                  Mismatch{wanted, got, difference(wanted, got)});
  }
};

Image image_from_art(const Node& node) {
  const auto rows = node.items();
  if (rows.empty() || rows.size() > largest_image_side ||
      rows[0].text().size() > largest_image_side)
    throw node.error("this is not a picture");
  Image image(static_cast<int>(rows[0].text().size()), static_cast<int>(rows.size()));
  for (int y = 0; y < image.height; ++y) {
    const std::string& row = rows[y].text();
    if (static_cast<int>(row.size()) != image.width ||
        row.find_first_not_of("#.") != std::string::npos) {
      throw rows[y].error("each row of dot art has {} of '#' and '.'", image.width);
    }
    for (int x = 0; x < image.width; ++x) image.at(x, y) = row[x] == '#' ? dot_on : dot_off;
  }
  return image;
}

Check compile_art(const Node& node, const Context& context) {
  const Image wanted = image_from_art(node.at("art"));
  const Glass glass = context.setup.glass();
  Comparison how(node, glass, 0);
  if (node.find("region") == nullptr)
    how.region = {0, 0, std::min(wanted.width, glass.width), std::min(wanted.height, glass.height)};
  if (how.region.width != wanted.width || how.region.height != wanted.height) {
    throw node.error("the art is {}x{}, and the region {}x{}", wanted.width, wanted.height,
                     how.region.width, how.region.height);
  }
  return [=](Session& session, bool record) {
    return how.check(session, record, node, "the dots", "the art", wanted);
  };
}

/// Empty if nothing else needs the golden image to stay as it is.
std::string why_not_update(const Node& node, const std::string& file, const Golden& golden,
                           const Image& fresh, const Options& options) {
  if (const auto other = options.files_of_others.find(file); other != options.files_of_others.end())
    return other->second + " uses it too";
  for (const auto& [path, use] : node.paths()) {
    if (use == FileUse::Input && canonical_path(path) == file) return "a step reads it";
  }
  const auto holds = [&](const auto& check) { return check.second(fresh); };
  return std::all_of(golden.checks.begin(), golden.checks.end(), holds)
             ? ""
             : "an earlier expectation needs it as it is";
}

void update(const std::string& path, const Image& image, Outcome& outcome) {
  std::error_code left_to_the_write;
  fs::create_directories(fs::path(path).parent_path(), left_to_the_write);
  write_file(path, encode_png(image));
  outcome.updated.push_back(path);
  outcome.input_notes.push_back(path + " was updated; look at it before you commit it");
}

}  // namespace

Rgb colour_of(const Node& node) {
  const std::string& text = node.text();
  if (!starts_with(text, "#"))
    return node.placed([&] { return find_named(colour_names, text, "colour").value; });
  if (text.size() != 7 ||
      text.find_first_not_of("0123456789abcdefABCDEF", 1) != std::string::npos) {
    throw node.error("{} is not a colour, such as red or \"#ff8000\"", quote(text));
  }
  const auto part = [&](std::size_t at) {
    return static_cast<std::uint8_t>(std::stoi(text.substr(at, 2), nullptr, 16));
  };
  return {part(1), part(3), part(5)};
}

Rectangle rectangle_of(const Node& node, int columns, int rows) {
  Words numbers = node.words(0xFFFF);
  if (numbers.size() == 2) numbers.insert(numbers.end(), {1, 1});
  if (numbers.size() != 4)
    throw node.error("a region is [x, y, width, height], or [x, y] for one dot");
  const auto at = [&](std::size_t index) { return static_cast<int>(numbers[index]); };
  if (at(2) == 0 || at(3) == 0 || at(0) + at(2) > columns || at(1) + at(3) > rows) {
    throw node.error("the region is empty, or reaches outside {}x{}", columns, rows);
  }
  return {at(0), at(1), at(2), at(3)};
}

Check compile_pixels(const Node& node, const Context& context) {
  // Sixteen bits a pixel cannot say most colours exactly.
  constexpr int default_tolerance = 8;
  std::vector<std::tuple<Node, Comparison, Rgb>> areas;
  for (const Node& item : node.items()) {
    item.with_keys({"colour", "region", "tolerance", "most-different", "settled"});
    areas.emplace_back(item, Comparison(item, context.setup.glass(), default_tolerance),
                       colour_of(item.at("colour")));
  }
  return [areas](Session& session, bool record) {
    bool all = true;
    for (const auto& [item, how, colour] : areas) {
      const Image wanted(how.region.width, how.region.height, colour);
      all = how.check(session, record, item, "the pixels", item.at("colour").text(), wanted) && all;
    }
    return all;
  };
}

Check compile_dots(const Node& node, const Context& context) {
  if (node.is_map())
    node.with_keys({"file", "art", "region", "tolerance", "most-different", "settled"});
  if (node.is_map() && node.find("art") != nullptr) {
    if (node.find("file") != nullptr) throw node.error("give 'file' or 'art', not both");
    return compile_art(node, context);
  }
  const Glass glass = context.setup.glass();
  const Comparison how(node, glass, 0);
  const std::string path = (node.is_map() ? node.at("file") : node).path(FileUse::Golden);

  std::error_code ignored;
  if (!context.options.update && !fs::exists(path, ignored))
    throw node.error("{} does not exist; --update writes it", path);
  const std::string file = canonical_path(path);
  const auto [entry, is_new] = context.goldens->try_emplace(file);
  const std::shared_ptr<Golden> golden(context.goldens, &entry->second);
  if (is_new && fs::exists(path, ignored)) golden->image = read_png(path);
  if (!context.options.update && !how.part_of(golden->image)) {
    throw node.error("{} is {}x{}, not {}x{}; golden images come from --dots, not --png", path,
                     golden->image.width, golden->image.height, how.region.width,
                     how.region.height);
  }

  return [=, options = context.options](Session& session, bool record) {
    const Image whole = session.host().look().picture(how.moment).dots, got = how.crop(whole);
    const auto mismatch_with = [how, got](const Image& image) {
      const auto part = how.part_of(image);
      return part ? how.mismatch(*part, got) : "no such image";
    };
    auto mismatch = mismatch_with(golden->image);
    if (!record || stop_requested()) return !mismatch;
    if (mismatch && options.update) {
      const Image& fresh = how.is_whole(golden->image) ? whole : got;
      const std::string obstacle = why_not_update(node, file, *golden, fresh, options);
      if (obstacle.empty()) update(path, golden->image = fresh, session.outcome);
      mismatch =
          obstacle.empty()
              ? std::nullopt
              : std::optional(fmt::format("{}; it was not updated, as {}", *mismatch, obstacle));
    }
    if (!mismatch) {
      if (options.update)
        golden->checks.try_emplace(
            &node, [mismatch_with](const Image& image) { return !mismatch_with(image); });
      return true;
    }
    const Image wanted = how.part_of(golden->image).value_or(Image(got.width, got.height));
    const fs::path folder =
        options.diff_folder.empty() ? fs::path(path).parent_path() : fs::path(options.diff_folder);
    const Mismatch pictures{wanted, got, how.difference(wanted, got)};
    // The count tells several mismatches of one run apart, and survives an edit of its lines.
    std::error_code left_to_the_write;
    const std::string owner = fmt::format(
        "lcdsim: failure {} of {}", session.outcome.failures.size() + 1,
        fs::absolute(session.outcome.name, left_to_the_write).lexically_normal().string());
    std::string where;
    try {
      where = "see " + write_diffs(folder / fs::path(path).stem(), owner, pictures);
    } catch (const InputError& problem) {
      where = fmt::format("there is no image of that, as {}", problem.what());
    }
    return expect(session, true, false, node, "the dots", path,
                  fmt::format("{}; {}", *mismatch, where), pictures);
  };
}

}  // namespace lcdsim::steps
