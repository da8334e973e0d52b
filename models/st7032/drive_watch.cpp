#include "drive_watch.hpp"

#include "rules.hpp"

namespace lcdsim::st7032 {
namespace {

/// A start-up, or a fade, passes through wrong voltages for less than this.
constexpr Time longest_fade = 1_s;
/// And text that is gone sooner than this was never to be read.
constexpr Time shortest_sight = 50_ms;
constexpr Voltage least_headroom = 0.5_V;

bool lacks_headroom(const DriveWatch::Drive& drive) {
  return drive.vout.volts - drive.v0.volts < least_headroom.volts - 1e-9;
}

void judge(const Setup& setup, const DriveWatch::Drive& drive, Time otherwise_at,
           Checker& checker) {
  const Time at = drive.set_at != never ? drive.set_at : otherwise_at;
  if (!drive.follower) {
    checker.report(rules::contrast, at, "the follower is off, so the drive voltage is 0 V");
  } else if (const auto fault = contrast_fault(setup, drive.v0)) {
    const std::string_view fix = setup.is_at_room_temperature()
                                     ? rules::contrast.fix
                                     : "make the contrast follow the temperature";
    checker.report(rules::contrast.as(fault->severity).worded(fault->title, fix), at,
                   "the drive voltage is {} (gain {}, contrast {}, booster {}); {}",
                   to_string(drive.v0), drive.gain, drive.contrast, drive.booster ? "on" : "off",
                   fault->text);
  } else if (lacks_headroom(drive)) {
    checker.report(rules::headroom, at, "V0 is {} and VOUT only {}", to_string(drive.v0),
                   to_string(drive.vout));
  }
}

}  // namespace

void DriveWatch::follow(const Setup& setup, const std::optional<Drive>& shown, Time now,
                        Checker& checker) {
  if (shown && (contrast_fault(setup, shown->v0) || lacks_headroom(*shown))) {
    faulty_ = *shown;
    if (faulty_since_ == never) faulty_since_ = now;
    return;
  }
  was_readable_ = was_readable_ || shown;
  const Time since = std::exchange(faulty_since_, never);
  if (since == never || now - since < shortest_sight) return;
  if (now - since >= longest_fade) return judge(setup, faulty_, since, checker);
  if (!shown) unreadable_ = faulty_;
}

void DriveWatch::conclude(const Setup& setup, const std::optional<Drive>& last, Time now,
                          Checker& checker) const {
  if (last) return judge(setup, *last, now, checker);
  if (unreadable_ && !was_readable_) judge(setup, *unreadable_, now, checker);
}

}  // namespace lcdsim::st7032
