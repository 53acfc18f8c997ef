#include "sets/builtin/Builtin.h"

#include "base/Numbers.h"
#include "base/Text.h"
#include "resources/builtinVoicing.h"
#include "sets/builtin/PipeSynthesis.h"
#include "sets/folder/Folder.h"

#include <nlohmann/json.hpp>

#include <map>

namespace pallet {
namespace {

constexpr int lowestKey = 36;

class SynthesisedSamples final : public SampleSource {
public:
    struct Recipe {
        Tone tone;
        SynthesisPlan plan;
        int file;
    };
    std::map<std::string, Recipe> recipes;

    [[nodiscard]] RecordingHeader header(const std::string& file) const override {
        return recipes.at(file).plan.header();
    }
    [[nodiscard]] Recording read(const std::string& file) const override {
        return synthesisePipe(recipes.at(file).tone, recipes.at(file).plan);
    }
    [[nodiscard]] std::string stamp(const std::string& /*file*/) const override { return voicingStamp; }

private:
    std::string voicingStamp = fingerprint(resources::builtinVoicing);
};

class BuiltinBuilder {
public:
    explicit BuiltinBuilder(Organ& target) : organ(target) {}

    std::shared_ptr<SynthesisedSamples> build() {
        organ.name = voicing.at("name");
        organ.recordingDetails = "Synthetic: no pipe was recorded";
        for (const auto& division : voicing.at("divisions"))
            addDivision(division);
        organ.manuals.back().pedal = true;
        for (const auto& coupler : voicing.at("couplers"))
            organ.couplers.push_back({.control = addControl(coupler.at("name"), coupler.at("keys"), false),
                                      .source = coupler.at("keys"),
                                      .destination = coupler.at("sound")});
        return samples;
    }

private:
    int addControl(const std::string& name, int manual, bool drawn) {
        organ.controls.push_back({.name = name, .manual = manual, .defaultOn = drawn, .displayed = true});
        return countOf(organ.controls) - 1;
    }

    void addDivision(const nlohmann::json& division) {
        const int manual = countOf(organ.manuals), keys = division.at("keys");
        organ.manuals.push_back({.name = division.at("name"), .keys = keys, .playableKeys = keys});
        auto& windchest = organ.windchests.emplace_back();
        if (division.value("enclosed", false)) {
            windchest = {{countOf(organ.enclosures)}, {countOf(organ.tremulants)}};
            organ.enclosures.push_back({division.at("name"), 0.2});
            organ.tremulants.push_back({.control = addControl("Tremulant", manual, false)});
        }
        for (const auto& entry : division.at("stops")) {
            Stop stop{.control = addControl(entry.at("name"), manual, entry.value("drawn", false)),
                      .manual = manual};
            for (std::size_t row = 0; row < entry.at("ranks").front().size(); ++row)
                stop.ranks.push_back({addRank(entry, row, manual), 0, 0, keys});
            organ.stops.push_back(std::move(stop));
        }
    }

    int addRank(const nlohmann::json& stop, std::size_t row, int manual) {
        Rank rank{.name = stop.at("name"), .manual = manual};
        int interval = 0;
        for (int key = lowestKey; key < lowestKey + organ.manuals[manual].keys; ++key) {
            if (const auto& breaks = stop.at("ranks"); breaks.contains(std::to_string(key)))
                interval = breaks.at(std::to_string(key)).at(row);
            // One recording serves three semitones. Quints are tuned pure, as in a real mixture.
            const int recorded = (key + interval + 1) / 3 * 3;
            Pipe pipe = wholePipe(fileFor(stop.at("tone"), recorded), countOf(organ.ranks), key);
            pipe.windchest = manual;
            pipe.harmonic = static_cast<int>(std::lround(8 * std::exp2(interval / 12.0)));
            pipe.tuningCents = 100.0 * (key - recorded) + centsFromRatio(pipe.harmonic / 8.0);
            pipe.gain = gainFromDb(stop.at("levelDb").get<double>() - std::max(0, recorded - 72) / 6.0);
            rank.pipes.push_back(countOf(organ.pipes));
            organ.pipes.push_back(std::move(pipe));
        }
        organ.ranks.push_back(std::move(rank));
        return countOf(organ.ranks) - 1;
    }

    int fileFor(const std::string& toneName, int note) {
        const auto name = toneName + "/" + threeDigits(note);
        if (!samples->recipes.contains(name)) {
            const auto& tone = voicing.at("tones").at(toneName);
            samples->recipes[name] = {{tone.at("harmonicsDb").get<std::vector<double>>(), tone.at("slopeDb"),
                                       tone.at("evenDb"), tone.at("speechPeriods"), tone.at("chiffDb"),
                                       tone.at("windDb")},
                                      {.note = 1.0 * note,
                                       .levelDb = -17,
                                       .roomSeconds = voicing.at("roomSeconds"),
                                       .seed = checksum(name)},
                                      countOf(organ.files)};
            organ.files.push_back(name);
        }
        return samples->recipes[name].file;
    }

    Organ& organ;
    nlohmann::json voicing = nlohmann::json::parse(resources::builtinVoicing);
    std::shared_ptr<SynthesisedSamples> samples = std::make_shared<SynthesisedSamples>();
};

} // namespace

void describeBuiltin(SampleSet& set) {
    set.samples = BuiltinBuilder(set.organ).build();
}

} // namespace pallet
