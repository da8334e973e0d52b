#include "chip_parts.hpp"

namespace lcdsim::mcu::avr {
namespace {

using Kind = Waveform::Kind;
using Top = Waveform::Top;

// By WGM. The reserved modes count as the normal one.
constexpr Waveform waveforms8[] = {
    {Kind::Normal, Top::Fixed, 0xFF}, {Kind::PhaseCorrect, Top::Fixed, 0xFF},
    {Kind::Normal, Top::OcrA},        {Kind::FastPwm, Top::Fixed, 0xFF},
    {Kind::Normal, Top::Fixed, 0xFF}, {Kind::PhaseCorrect, Top::OcrA},
    {Kind::Normal, Top::Fixed, 0xFF}, {Kind::FastPwm, Top::OcrA}};
constexpr Waveform waveforms16[] = {{Kind::Normal, Top::Fixed, 0xFFFF},
                                    {Kind::PhaseCorrect, Top::Fixed, 0xFF},
                                    {Kind::PhaseCorrect, Top::Fixed, 0x1FF},
                                    {Kind::PhaseCorrect, Top::Fixed, 0x3FF},
                                    {Kind::Normal, Top::OcrA},
                                    {Kind::FastPwm, Top::Fixed, 0xFF},
                                    {Kind::FastPwm, Top::Fixed, 0x1FF},
                                    {Kind::FastPwm, Top::Fixed, 0x3FF},
                                    {Kind::PhaseAndFrequencyCorrect, Top::Icr},
                                    {Kind::PhaseAndFrequencyCorrect, Top::OcrA},
                                    {Kind::PhaseCorrect, Top::Icr},
                                    {Kind::PhaseCorrect, Top::OcrA},
                                    {Kind::Normal, Top::Icr},
                                    {Kind::Normal, Top::Fixed, 0xFFFF},
                                    {Kind::FastPwm, Top::Icr},
                                    {Kind::FastPwm, Top::OcrA}};

constexpr IoAddress after(IoAddress address, int offset) {
  return static_cast<IoAddress>(address + offset);
}

}  // namespace

TimerSpec classic_timer(int number, IoAddress tccr, IoAddress tcnt, IoAddress ocr) {
  TimerSpec timer{number, false, tcnt, bits(tccr, 2, 0), usual_dividers, {}, {}, waveforms8};
  if (ocr == 0) return timer;
  timer.wgm_low = flag(tccr, 6);
  timer.wgm_high = flag(tccr, 3);
  timer.channels = {{ocr, bits(tccr, 5, 4), flag(tccr, 7)}};
  return timer;
}

TimerSpec timer8(int number, IoAddress tccra, IoAddress tccrb, IoAddress tcnt, IoAddress ocra,
                 IoAddress ocrb) {
  TimerSpec timer{
      number,         false,     tcnt, bits(tccrb, 2, 0), usual_dividers, bits(tccra, 1, 0),
      flag(tccrb, 3), waveforms8};
  timer.channels = {{ocra, bits(tccra, 7, 6), flag(tccrb, 7)},
                    {ocrb, bits(tccra, 5, 4), flag(tccrb, 6)}};
  return timer;
}

TimerSpec timer16(int number, IoAddress tccra, IoAddress tccrb, Field foc_a, IoAddress tcnt,
                  IoAddress icr, const std::vector<IoAddress>& ocrs) {
  TimerSpec timer{number,
                  true,
                  tcnt,
                  bits(tccrb, 2, 0),
                  usual_dividers,
                  bits(tccra, 1, 0),
                  bits(tccrb, 4, 3),
                  waveforms16};
  timer.icr = icr;
  for (int index = 0; index < static_cast<int>(ocrs.size()); ++index) {
    timer.channels.push_back({ocrs[index],
                              bits(tccra, 7 - 2 * index, 6 - 2 * index),
                              {foc_a.address, static_cast<std::uint8_t>(foc_a.mask >> index)}});
  }
  return timer;
}

TimerSpec wired(TimerSpec timer, std::string_view pins, Vector overflow,
                const std::vector<Vector>& matches, Vector capture) {
  std::vector<Line> all = lines_in(pins);
  all.resize(matches.size() + 2);
  for (std::size_t index = 0; index < matches.size(); ++index) {
    timer.channels[index].pin = all[index];
    timer.channels[index].match = matches[index];
  }
  timer.clock_pin = all[matches.size()];
  timer.capture_pin = all.back();
  timer.overflow = overflow;
  timer.capture = capture;
  return timer;
}

UsartSpec usart_at(std::string name, IoAddress ucsra, int first_vector, std::string_view pins,
                   Field power_off) {
  const auto own = lines_in(pins);
  return {std::move(name), ucsra,           after(ucsra, 1), after(ucsra, 2),
          after(ucsra, 4), after(ucsra, 5), after(ucsra, 6), first_vector,
          own[0],          own[1],          own[2],          power_off};
}

UsartSpec classic_usart(std::string name, IoAddress ubrrl, IoAddress ubrrh, IoAddress ucsrc,
                        int first_vector, std::string_view pins) {
  const auto own = lines_in(pins);
  return {std::move(name), after(ubrrl, 2), after(ubrrl, 1), ucsrc,  ubrrl, ubrrh,
          after(ubrrl, 3), first_vector,    own[0],          own[1], own[2]};
}

void add_inputs(AdcSpec& adc, unsigned first, std::string_view pins) {
  for (const Line pin : lines_in(pins)) {
    if (pin) adc.inputs[first] = {pin};
    ++first;
  }
}

}  // namespace lcdsim::mcu::avr
