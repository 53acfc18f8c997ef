#include "benchmarks/GeneratedSet.h"

#include "base/Text.h"
#include "support/TestOrgan.h"

namespace pallet::test {
namespace {

/// A file is named "pipe" or "pipe-release".
class GeneratedSource final : public SampleSource {
public:
    explicit GeneratedSource(GeneratedSet described) : set(std::move(described)) {}

    [[nodiscard]] RecordingHeader header(const std::string& file) const override {
        return trimmed({planOf(file).header(), {}}, file);
    }

    [[nodiscard]] Recording read(const std::string& file) const override {
        const std::array<Tone, 3> tones{Tone{{0, -6, -10, -16, -20}}, Tone{{0, -28, -16}, -16},
                                        Tone{{-6, 0, -2, -3, -5, -6, -8}, -8}};
        return trimmed(synthesisePipe(tones[std::stoi(file) / set.keys % 3], planOf(file)), file);
    }

    [[nodiscard]] std::string stamp(const std::string& file) const override {
        const SynthesisPlan plan = planOf(file);
        return std::to_string(plan.bits) + " " + std::to_string(plan.header().frames);
    }

private:
    [[nodiscard]] SynthesisPlan planOf(const std::string& file) const {
        SynthesisPlan plan = set.plan;
        const int pipe = std::stoi(file);
        plan.note = GeneratedSet::firstNote + pipe % set.keys + pipe / set.keys % 2 * 12;
        plan.seed = pipe + 1;
        if (const auto dash = file.find('-'); dash != std::string::npos)
            plan.roomSeconds = set.releaseSeconds.at(std::stoi(file.substr(dash + 1)));
        return plan;
    }

    [[nodiscard]] Recording trimmed(Recording whole, const std::string& file) const {
        if (set.releaseSeconds.empty())
            return whole;
        const bool isRelease = file.find('-') != std::string::npos;
        const auto cue = static_cast<std::ptrdiff_t>(whole.cue.value_or(0)),
                   end = static_cast<std::ptrdiff_t>(whole.frames);
        whole.audio = excerpt(whole.audio, isRelease ? cue : 0, isRelease ? end : cue);
        whole.frames = isRelease ? end - cue : cue;
        whole.cue.reset();
        if (isRelease)
            whole.loops.clear();
        return whole;
    }

    GeneratedSet set;
};

} // namespace

std::string GeneratedSet::definition() const {
    TestOrgan organ;
    for (int first = 0; first < pipes; first += keys) {
        const auto stop = organ.addStop(1, std::vector<std::string>(std::min(keys, pipes - first)),
                                        "FirstAccessiblePipeLogicalKeyNumber=1");
        for (int pipe = first; pipe < std::min(first + keys, pipes); ++pipe) {
            const auto set = [&](const std::string& key, const std::string& value) {
                organ.set(stop,
                          ("Pipe" + threeDigits(pipe - first + 1)).append(key).append("=").append(value));
            };
            set("", std::to_string(pipe));
            set("PitchTuning", formatFixed(retuned ? retuningCents(pipe) : 0, 1));
            set("ReleaseCount", std::to_string(releaseSeconds.size()));
            for (int release = 0; release < countOf(releaseSeconds); ++release) {
                const auto key = "Release" + threeDigits(release + 1);
                set(key, std::to_string(pipe) + "-" + std::to_string(release));
                set(key + "MaxKeyPressTime",
                    std::to_string(release + 1 < countOf(releaseSeconds) ? 150 * (release + 1) : -1));
            }
        }
    }
    return organ.text();
}

SampleSet GeneratedSet::open() const {
    SampleSet set = openDefinition(definition());
    set.samples = std::make_shared<GeneratedSource>(*this);
    return set;
}

Song benchSong() {
    const char* chosen = std::getenv("PALLET_BENCH_SONG");
    return openSong(chosen != nullptr ? chosen : "demo");
}

} // namespace pallet::test
