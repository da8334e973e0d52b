#include <unistd.h>

#include "support/user_files.hpp"

namespace lcdsim::test::user {
namespace {

/// Leaves in the page's title what the browser has made of it.
constexpr const char* measuring = R"(<script>onload = () => {
  const figures = [...document.querySelectorAll('figure')].map(figure => {
    const image = figure.querySelector('img'), box = image.getBoundingClientRect();
    const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext('2d');
    canvas.drawImage(image, 0, 0);
    const middle = canvas.getImageData(image.naturalWidth / 2, image.naturalHeight / 2, 1, 1).data;
    const hue = [0, 1, 2].map(part => middle[part] > 160 ? 'rgb'[part] : '').join('');
    return {caption: figure.innerText.trim(), hue, top: box.top, left: box.left, right: box.right};
  });
  document.documentElement.textContent = JSON.stringify({
    figures,
    description: document.querySelector('.description').innerText,
    last_problem: [...document.querySelectorAll('.error')].pop().getBoundingClientRect().bottom,
    waveform: document.querySelector('svg').getBoundingClientRect().height,
    overflow: document.documentElement.scrollWidth - innerWidth,
    injected: window.injected === true,
  }).replace(/</g, '\\u003c').replace(/>/g, '\\u003e');
}</script>)";

}  // namespace

TEST_CASE("in a browser, the HTML report shows findings first, each with its own picture") {
  SKIP_UNLESS(has_program("chromium"), "there is no chromium");
  const Shell shell;
  const std::string start = "display: st7789v-240x320\nsteps:\n- init\n";
  shell.write("good.yaml", start + "- fill: {colour: green}\nexpect: {dots: golden.png}\n");
  shell.write("a.yaml", start + R"(- fill: {colour: red}
- {timing: {tds: 1ns}, command: 0x29}
- {timing: default, fill: {colour: blue}}
expect: {dots: golden.png}
description: A <script>injected = true</script> fill
)");
  REQUIRE(shell.run("lcdsim run good.yaml --update; lcdsim run a.yaml --html page.html").status ==
          1);
  shell.write("measured.html", shell.read("page.html") + measuring);
  const Finished browsed = shell.run(fmt::format(
      "HOME=$PWD timeout 120 chromium --headless --disable-gpu --no-first-run "
      "--disable-background-networking "
      "--disable-component-update --user-data-dir=profile --window-size=700,900 {} --dump-dom "
      "file://$PWD/measured.html",
      geteuid() == 0 ? "--no-sandbox" : ""));
  INFO(browsed.out.substr(0, 2000) << browsed.err);
  const auto first = browsed.out.find("{\"figures\"");
  REQUIRE(first != std::string::npos);
  const Json page = Json::parse(browsed.out.substr(first, browsed.out.rfind('}') + 1 - first));

  CHECK(page.at("description") == "A <script>injected = true</script> fill");
  CHECK(page.at("injected") == false);
  CHECK(page.at("overflow") <= 0);
  CHECK(page.at("waveform") > 50);
  const Json& figures = page.at("figures");
  const std::pair<const char*, const char*> in_order[] = {
      {"wanted", "g"}, {"got", "b"}, {"difference", "r"}, {"at 1", "r"}};
  for (std::size_t index = 0; index < std::size(in_order); ++index) {
    CHECK_HAS(figures.at(index).at("caption"), in_order[index].first);
    CHECK(figures.at(index).at("hue") == in_order[index].second);
  }
  for (const std::size_t index : {1, 2}) {
    CHECK(figures.at(index).at("top") == figures.at(0).at("top"));
    CHECK(figures.at(index).at("left") > figures.at(index - 1).at("right"));
  }
  CHECK(figures.back().at("caption") == "at the end");
  CHECK(figures.back().at("hue") == "b");
  CHECK(figures.back().at("top") >= page.at("last_problem"));
}

}  // namespace lcdsim::test::user
