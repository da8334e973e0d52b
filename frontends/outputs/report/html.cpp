#include <algorithm>

#include <lcdsim/frontends/core/files/png.hpp>
#include <lcdsim/frontends/core/files/text.hpp>
#include <lcdsim/frontends/outputs/history/waveform.hpp>
#include <lcdsim/frontends/outputs/render/photograph.hpp>
#include <lcdsim/frontends/outputs/render/renderer.hpp>
#include <yaml-cpp/binary.h>

#include "result.hpp"

namespace lcdsim::report {
namespace {

constexpr std::string_view style_sheet =
#include "report.css.inc"
    ;
constexpr int label_width = 70, plot_width = 730, row_height = 26;

std::string base64(const std::string& bytes) {
  return YAML::EncodeBase64(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
}

std::string svg(const history::Waveform& wave, Time marked) {
  if (wave.traces.empty())
    return "<p class=dim>The history was full, and has dropped this waveform.</p>";
  const auto x = [&](Time at) { return label_width + plot_width * wave.position(at); };
  std::string body;
  int top = 4;
  for (const auto& trace : wave.traces) {
    body += fmt::format("<text x=0 y={}>{}</text>", top + 14, trace.name);
    std::string path;
    for (const auto& [from, to, level, label] : trace.segments) {
      const int y = top + (level == Level::High ? 0 : level == Level::Low ? 18 : 9);
      if (label.empty() && level != Level::Unknown) {
        path += fmt::format("{}{:.1f} {}H{:.1f}", path.empty() || path.back() == ' ' ? "M" : "L",
                            x(from), y, x(to));
        continue;
      }
      path += ' ';
      body += fmt::format("<rect class={} x={:.1f} y={} width={:.1f} height=18 />",
                          label.empty() ? "clash" : "bus", x(from), top, x(to) - x(from));
      if (x(to) - x(from) > 44)
        body += fmt::format("<text x={:.1f} y={}>{}</text>", x(from) + 4, top + 14,
                            label.empty() ? "X" : label);
    }
    body += fmt::format("<path d=\"{}\"/>", path);
    top += row_height;
  }
  for (const auto& [bar, name] :
       {std::pair{&wave.measured, "measured"}, {&wave.required, "required"}}) {
    if (!*bar) continue;
    body += fmt::format(
        "<rect class={} x={:.1f} y={} width={:.1f} height=5 /><text x={:.1f} y={}>{}</text>", name,
        x((*bar)->from), top + 16, std::max(x((*bar)->to) - x((*bar)->from), 1.5),
        x((*bar)->from) + 3, top + 12, (*bar)->label);
    top += row_height;
  }
  return fmt::format(
      "<svg viewBox=\"0 0 {0} {1}\" role=img aria-label=waveform>{2}<path class=mark d=\"M{3:.1f} "
      "0V{1}\"/></svg>",
      label_width + plot_width, top, body, x(marked));
}

std::string figure(const Image& image, const std::string& caption, std::string_view kind,
                   const std::string& text = {}) {
  return fmt::format(
      "<figure class={}><img alt=\"{}\" src=\"data:image/png;base64,{}\">"
      "<figcaption>{}</figcaption></figure>",
      kind, escape_markup(text.empty() ? caption : text), base64(encode_png(image)), caption);
}

std::string side_by_side(const Mismatch& pictures) {
  return "<div class=row>" + figure(pictures.wanted, "wanted", "dots") +
         figure(pictures.got, "got", "dots") + figure(pictures.difference, "difference", "dots") +
         "</div>";
}

std::string card(std::string_view severity, const std::string& text,
                 const std::string& figures = {}) {
  const auto first_line = std::min(text.find('\n'), text.size());
  return fmt::format("<div class=\"card {}\"><b>{}</b><pre>{}</pre>{}</div>\n", severity,
                     escape_markup(text.substr(0, first_line)),
                     escape_markup(text.substr(std::min(first_line + 1, text.size()))), figures);
}

std::string margins_section(const Verdict& verdict) {
  std::string rows;
  for (const auto& [rule, worst, count] : by_tightness(verdict.margins)) {
    rows += fmt::format("<tr{}><td>{}<td>{}<td>{}{}<td>{}<td>{}\n",
                        worst.slack() < 0_ps ? " class=short" : "", rule, worst.text(),
                        worst.is_maximum ? "max " : "", worst.limit_text(),
                        to_string(worst.slack()), count);
  }
  return "<h3>Margins</h3><table><tr><th>Rule<th>Worst<th>Limit<th>Margin<th>Count\n" + rows +
         "</table><p class=dim>Rise and fall times cannot be seen in a digital trace, and are not "
         "checked.</p>";
}

}  // namespace

std::string html_section(const Outcome& outcome, const history::History& history,
                         Pictures pictures) {
  const Device& device = *outcome.device;
  const bool draws = pictures == Pictures::Always || !outcome.passed();
  const Glass glass = device.setup().glass();
  history::Player player(history);
  std::optional<render::Renderer> renderer;
  const auto picture_at = [&](Time time) {
    if (!renderer) renderer.emplace(glass, glass.finish->is_colour ? 1 : 3);
    const Device& then = player.seek(time);
    return figure(renderer->draw(render::PixelResponse(glass, then.picture(Moment::Settled))),
                  fmt::format("{} {}", history.whole_around(time) ? "at" : "the history has only",
                              timestamp(then.now())),
                  "moment", joined(then.text(), " / "));
  };

  std::string html;
  if (!outcome.description.empty())
    html += fmt::format("<p class=description>{}</p>",
                        escape_markup(as_utf8(trimmed(outcome.description))));
  html += fmt::format("<p class=dim>{}, for {}</p>\n", conditions(device.setup()),
                      to_string_rounded_up(device.now()));
  if (!outcome.wiring.empty())
    html += fmt::format("<p class=dim>{}</p>\n", escape_markup(wiring_of(outcome)));
  for (const Failure& failure : outcome.failures) {
    html += card("error",
                 fmt::format("{}: {}\n  wanted: {}\n  got:    {}", to_string(failure.place),
                             failure.what, failure.wanted, failure.got),
                 failure.pictures ? side_by_side(*failure.pictures) : picture_at(failure.at));
  }
  for (const auto& warning : outcome.input_warnings) html += card("warning", "warning: " + warning);
  for (const Finding& finding : outcome.verdict.findings) {
    if (!finding.part_of.empty()) continue;
    const bool has_waveform = finding.kind != Kind::Advice && !finding.undecided;
    const std::string waveform =
        has_waveform ? svg(history::Waveform(history, device.port(), finding), finding.at) : "";
    html += card(to_string(finding.severity), to_string(finding, outcome),
                 waveform + (draws && !finding.undecided ? picture_at(finding.at) : ""));
  }
  for (const auto& note : outcome.input_notes) html += card("note", "note: " + note);
  html += draws ? figure(render::photograph(device, &history), "at the end", "end",
                         joined(device.text(), " / "))
                : fmt::format("<pre>{}</pre>", escape_markup(joined(device.text(), "\n")));
  for (const Figure& measured : outcome.verdict.figures) {
    if (!measured.sentence.empty()) html += card("note", measured.sentence);
  }
  for (const Reading& reading : outcome.readings)
    html += card("note", to_string(reading.place) + ": read " + hex_list(reading.values));
  if (!outcome.serial.empty()) html += card("note", "UART\n" + outcome.serial);
  return html + margins_section(outcome.verdict);
}

std::string html_report(const std::vector<Result>& results) {
  std::string sections;
  std::size_t passed = 0;
  for (const Result& result : results) {
    const bool ok = result.status == Result::Status::Passed;
    passed += ok ? 1 : 0;
    sections += fmt::format(
        "<details{}><summary><span class={}>{}</span> {} <span "
        "class=dim>{}</span></summary>\n{}</details>\n",
        ok && results.size() > 1 ? "" : " open", ok ? "pass" : "fail", ok ? "PASS" : "FAIL",
        escape_markup(result.name), escape_markup(result.summary), result.html);
  }
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=en><meta charset=utf-8><meta name=viewport "
      "content=\"width=device-width\">"
      "<title>lcdsim report</title>\n<style>{}</style>\n<h1>lcdsim <span class=dim>{} passed, {} "
      "failed</span></h1>\n{}</html>\n",
      style_sheet, passed, results.size() - passed, sections);
}

}  // namespace lcdsim::report
