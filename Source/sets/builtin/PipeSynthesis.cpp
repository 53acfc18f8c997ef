#include "sets/builtin/PipeSynthesis.h"

#include "base/Numbers.h"
#include "base/Random.h"
#include "dsp/transform/Fft.h"

#include <array>
#include <utility>

namespace pallet {
namespace {

// A pipe is four parts, each with its own envelope: its low and its high harmonics, heard directly and by way
// of the room, which gives each harmonic another phase at each microphone.
constexpr std::size_t parts = 4, lanes = 2 * parts;
constexpr std::size_t tableSize = 2048, envelopeStep = 32;
using Lanes = std::array<float, lanes>;

double harmonicGain(const Tone& tone, std::size_t harmonic, double hz) {
    const std::size_t listed = tone.harmonicsDb.size();
    const double octavesPast = std::log2(static_cast<double>(harmonic) / static_cast<double>(listed));
    const double db = harmonic <= listed ? tone.harmonicsDb[harmonic - 1]
                                         : tone.harmonicsDb.back() + tone.slopeDb * octavesPast +
                                               (harmonic % 2 == 0 ? tone.evenDb : 0);
    const double air = hz * static_cast<double>(harmonic - 1) / 7000;
    return gainFromDb(db) / (1 + air * air);
}

/// One period of every part, at an RMS of 1 when they all sound.
std::vector<Lanes> makeWavetable(const Tone& tone, double hz, int rateHz, Random& random) {
    const RealFft fft(tableSize);
    const auto bins = fft.bins();
    std::vector<std::vector<float>> waves(lanes, std::vector<float>(tableSize));
    const auto harmonics =
        static_cast<std::size_t>(std::clamp(std::min(15000.0, 0.4 * rateHz) / hz, 1.0, 96.0));
    for (std::size_t h = 1; h <= harmonics; ++h) {
        const double phase = random.between(0, 2 * pi), gain = harmonicGain(tone, h, hz);
        for (std::size_t side = 0; side < 2; ++side)
            for (std::size_t room = 0; room < 2; ++room) {
                const double turned =
                    phase + (room == 1 ? random.between(-1.7, 1.7) : random.between(-0.3, 0.3));
                auto& wave = waves[side * parts + 2 * room + (h > 2 ? 1 : 0)];
                wave[bins[h].re] = static_cast<float>(gain * (room == 1 ? 0.7 : 1) * std::cos(turned));
                wave[bins[h].im] = static_cast<float>(gain * (room == 1 ? 0.7 : 1) * std::sin(turned));
            }
    }
    for (auto& wave : waves)
        fft.inverse(wave.data());
    double energy = 0;
    for (std::size_t side = 0; side < lanes; side += parts)
        for (std::size_t n = 0; n < tableSize; ++n)
            energy +=
                std::pow(waves[side][n] + waves[side + 1][n] + waves[side + 2][n] + waves[side + 3][n], 2);
    const auto scale = static_cast<float>(std::sqrt(2 * tableSize / energy));
    std::vector<Lanes> table(tableSize + 1);
    for (std::size_t n = 0; n <= tableSize; ++n)
        for (std::size_t lane = 0; lane < lanes; ++lane)
            table[n][lane] = scale * waves[lane][n % tableSize];
    return table;
}

/// Noise at an RMS of about 1 that repeats with the loop, so that the loop has no seam.
std::vector<float> makeWind(std::size_t frames, double cornerCycles, Random& random) {
    const auto pole = static_cast<float>(std::exp(-2 * pi * cornerCycles));
    const float drive = std::sqrt(3 * (1 - pole * pole));
    std::vector<float> wind(frames);
    std::ranges::generate(wind, [&] { return drive * random.noise(); });
    float state = 0;
    for (std::size_t n = frames - std::min<std::size_t>(frames, 1000); n < frames; ++n)
        state = pole * state + wind[n];
    for (float& value : wind)
        value = state = pole * state + value;
    return wind;
}

struct Moment {
    Lanes gains;
    float wind;
    double cycles;
};

/// Everything that changes slowly.
class Envelopes {
public:
    Envelopes(const Tone& sound, const SynthesisPlan& synthesis, const RecordingHeader& header,
              Random& random)
        : tone(sound), plan(synthesis), hz(hzFromNote(plan.note)),
          cueSeconds(static_cast<double>(header.cue.value_or(0)) / plan.rateHz),
          loopSeconds(static_cast<double>(header.loops[0].frames()) / plan.rateHz),
          speechSeconds(std::min(0.012 + tone.speechPeriods / hz / (1 + 60 / hz), plan.attackSeconds / 2)) {
        for (double& phase : phases)
            phase = random.between(0, 2 * pi);
    }

    [[nodiscard]] Moment at(std::size_t frame) const {
        const double t = static_cast<double>(frame) / plan.rateHz, after = std::max(0.0, t - cueSeconds);
        const double open = 1 - raisedCosine(after / (0.03 + 5 / hz));
        const double filled = 1 - std::pow(1 - std::min(t / plan.attackSeconds, 1.0), 4);
        const double low = raisedCosine(t / speechSeconds), high = raisedCosine(t / (0.55 * speechSeconds));
        const double ending = 1 - raisedCosine((after / plan.roomSeconds - 0.9) * 10);
        const double decay = std::exp(-6.9 * after / plan.roomSeconds) * ending;
        const double highDecay = decay * std::exp(-after * std::min(0.8 + hz / 600, 4.0));
        const double level = gainFromDb(plan.levelDb);

        Moment moment{};
        const std::array gains{low * open, high * open, low * filled * decay, high * filled * highDecay};
        for (std::size_t lane = 0; lane < lanes; ++lane) {
            // Neighbouring modes of the room beat as they die away.
            const double beat =
                1 + 0.4 * std::min(4 * after, 1.0) * std::sin((9 + phases[lane]) * after + phases[lane]);
            moment.gains[lane] = static_cast<float>(level * gains[lane % parts] * beat);
        }
        const double chiff = gainFromDb(tone.chiffDb) * (1 - raisedCosine(t / (1.5 * speechSeconds)));
        moment.wind = static_cast<float>(level * raisedCosine(t / 0.004) *
                                         (chiff + gainFromDb(tone.windDb) * (0.7 * open + 0.3 * highDecay)));
        // Whole numbers of cycles to the loop, of the pitch and of its wandering.
        const double turn = 2 * pi * t / loopSeconds,
                     depth = (ratioFromCents(tone.wanderCents) - 1) * hz * loopSeconds / (2 * pi);
        moment.cycles =
            1 + std::round(hz * loopSeconds) * t / loopSeconds +
            depth * (2 + 0.6 * std::sin(turn + phases[0]) + 0.4 / 3 * std::sin(3 * turn + phases[1]));
        return moment;
    }

private:
    const Tone& tone;
    const SynthesisPlan& plan;
    double hz, cueSeconds, loopSeconds, speechSeconds;
    std::array<double, lanes> phases{};
};

} // namespace

RecordingHeader SynthesisPlan::header() const {
    const double hz = hzFromNote(note);
    // Recordings that are cut alike to the frame would be taken for microphones of one pipe.
    const std::size_t loopStart = static_cast<std::size_t>(attackSeconds * rateHz) + seed % 251;
    const auto loopFrames = static_cast<std::size_t>(std::lround(std::round(loopSeconds * hz) / hz * rateHz));
    const std::size_t cue = loopStart + loopFrames + rateHz / 50;
    return {.rateHz = rateHz,
            .channels = 2,
            .bits = bits,
            .frames = cue + static_cast<std::size_t>(roomSeconds * rateHz),
            .loops = {{loopStart, loopStart + loopFrames - 1}},
            .cue = cue,
            .note = note};
}

Recording synthesisePipe(const Tone& tone, const SynthesisPlan& plan) {
    Recording recording{plan.header(), {}};
    Random random(plan.seed);
    const double hz = hzFromNote(plan.note);
    const auto table = makeWavetable(tone, hz, plan.rateHz, random);
    const auto wind =
        makeWind(recording.loops[0].frames(), std::clamp(4 * hz, 400.0, 5000.0) / plan.rateHz, random);
    const Envelopes envelopes(tone, plan, recording, random);
    const float steps = std::ldexp(1.0f, plan.bits - 1);

    recording.audio.assign(2, std::vector<float>(recording.frames));
    std::array<std::size_t, 2> windAt{0, wind.size() / 2};
    Moment next = envelopes.at(0);
    for (std::size_t first = 0; first < recording.frames; first += envelopeStep) {
        const Moment now = std::exchange(next, envelopes.at(first + envelopeStep));
        for (std::size_t i = 0; i < std::min(envelopeStep, recording.frames - first); ++i) {
            const float share = static_cast<float>(i) / envelopeStep;
            const double place = (now.cycles + share * (next.cycles - now.cycles)) * tableSize;
            const auto whole = static_cast<std::int64_t>(place);
            const auto between = static_cast<float>(place - static_cast<double>(whole));
            const Lanes &before = table[whole % tableSize], &after = table[whole % tableSize + 1];
            Lanes values{};
            for (std::size_t lane = 0; lane < lanes; ++lane)
                values[lane] = (before[lane] + between * (after[lane] - before[lane])) *
                               (now.gains[lane] + share * (next.gains[lane] - now.gains[lane]));
            for (std::size_t side = 0; side < 2; ++side) {
                const float* own = &values[side * parts];
                const float value = own[0] + own[1] + own[2] + own[3] + now.wind * wind[windAt[side]];
                recording.audio[side][first + i] = static_cast<float>(std::lrint(value * steps)) / steps;
                windAt[side] = windAt[side] + 1 == wind.size() ? 0 : windAt[side] + 1;
            }
        }
    }
    return recording;
}

} // namespace pallet
