#include <lcdsim/frontends/core/files/png.hpp>

#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

/// Shows one byte in the first column of an otherwise blank 122x32 glass, bit 0 at the top.
std::string drawing(int byte, const std::string& dots) {
  return fmt::format(
      "display: sbn1661g-122x32\nsteps: [init, chip: 1, data: {}]\nexpect:\n  dots: {}\n", byte,
      dots);
}

Image picture_of(int byte) {
  Image image(122, 32, dot_off);
  for (int y = 0; y < 8; ++y) image.at(0, y) = (byte >> y & 1) != 0 ? dot_on : dot_off;
  return image;
}

}  // namespace

TEST_CASE("a golden image is updated if it is missing or differs, and not otherwise") {
  const Shell shell;
  const std::string golden = shell.path("t/golden/a.png").string();
  shell.write("t/a.yaml", drawing(0x05, "golden/a.png"));
  check_refused(shell.run("lcdsim run t/a.yaml"), "does not exist; --update writes it");
  for (const int byte : {0x05, 0x81}) {
    shell.write("t/a.yaml", drawing(byte, "golden/a.png"));
    CHECK_HAS(shell.run("lcdsim run t/a.yaml --update").out, "t/golden/a.png was updated");
    CHECK((read_png(golden) == picture_of(byte)));
    CHECK(report(shell, "lcdsim run t/a.yaml --update").at("input_notes").empty());
  }
}

TEST_CASE("a mismatch with a golden image writes wanted, got and the difference") {
  const Shell shell;
  shell.write("a.png", encode_png(picture_of(0x05)));
  shell.write("a.yaml", drawing(0x07, "a.png"));
  for (const std::string folder : {"", "diffs/"}) {
    const Finished finished =
        shell.run("lcdsim run a.yaml" + (folder.empty() ? "" : " --diffs " + folder));
    CHECK(finished.status == 1);
    CHECK_HAS(finished.out, "1 different dot, first #000000 instead of #ffffff at 0, 1");
    const auto image = [&](const char* name) {
      return read_png(shell.path(folder + name).string());
    };
    CHECK((image("a.wanted.png") == picture_of(0x05)));
    CHECK((image("a.got.png") == picture_of(0x07)));
    const Image difference = image("a.diff.png");
    CHECK(difference.at(0, 1) == Rgb{255, 0, 0});
    CHECK(std::count(difference.pixels.begin(), difference.pixels.end(), Rgb{255, 0, 0}) == 1);
  }
  CHECK((read_png(shell.path("a.png").string()) == picture_of(0x05)));
}

TEST_CASE("regions and tolerances say how closely a golden image must match") {
  const Shell shell;
  shell.write("whole.png", encode_png(picture_of(0x05)));
  shell.write("grey.png", encode_png(Image(2, 2, {245, 245, 245})));
  const std::pair<const char*, int> cases[] = {
      {"{file: whole.png}", 1},
      {"{file: whole.png, most-different: 1}", 1},
      {"{file: whole.png, most-different: 2}", 0},
      {"{file: whole.png, region: [0, 2, 122, 1]}", 0},
      {"{file: whole.png, region: [0, 2, 122, 2]}", 1},
      {"{file: grey.png, region: [5, 5, 2, 2], tolerance: 10}", 0},
      {"{file: grey.png, region: [5, 5, 2, 2], tolerance: 9}", 1},
      {"{file: grey.png}", 2},
      {"{art: ['#.', '#.']}", 0},
      {"{art: ['#.', '..']}", 1},
  };
  for (const auto& [dots, status] : cases) {
    INFO(dots);
    shell.write("a.yaml", drawing(0x0F, dots));
    CHECK(shell.run("lcdsim run a.yaml").status == status);
  }
}

}  // namespace lcdsim::test::user
