#include "plugin/Processor.h"

#include "base/Limits.h"
#include "sample/StoredAudio.h"

namespace pallet {
namespace {

void raiseTo(std::atomic<float>& highest, float value) {
    if (value > highest.load(std::memory_order_relaxed))
        highest.store(value, std::memory_order_relaxed);
}

} // namespace

Processor::BusesProperties Processor::organBuses(Role role) {
    auto buses = BusesProperties().withOutput("Organ", juce::AudioChannelSet::stereo());
    // An LV2 host cannot turn an output off, and would make a track of eighteen channels.
    const bool optional =
        role == Role::plugin && juce::PluginHostType::getPluginLoadedAs() != wrapperType_LV2;
    for (std::size_t division = 1; optional && division <= Outputs::mostDivisions; ++division)
        buses.addBus(false, "Division " + juce::String(division), juce::AudioChannelSet::stereo(), false);
    return buses;
}

Processor::Processor(Role role)
    : AudioProcessor(organBuses(role)), loft(engines, files, combinations, notices, role == Role::app),
      parameters(*this, *loft.console()) {
    const auto first = loft.console();
    if (wrapperType != wrapperType_LV2) // whose names are fixed when it is built
        parameters.nameSlots(first->organ);
    namedAfter = first;
    seenEdits = first->midi.revision();
    tick.emplace(20, [this] { keepUp(); });
}

void Processor::removeListener(juce::AudioProcessorListener* listener) {
    const auto idle = tick ? tick->hold() : std::unique_lock<std::recursive_mutex>();
    AudioProcessor::removeListener(listener);
}

const juce::String Processor::getProgramName(int index) {
    return getNumPrograms() > 1 ? "Program change " + juce::String(index + 1) : "Default";
}

void Processor::prepareToPlay(double rateHz, int /*mostFrames*/) {
    rateHz = std::clamp<double>(rateHz, limits::lowestRateHz, 2 * limits::highestRateHz);
    loft.prepare(rateHz);
    reverb.prepare(rateHz);
}

bool Processor::isBusesLayoutSupported(const BusesLayout& layout) const {
    const auto isStereo = [](const juce::AudioChannelSet& bus) {
        return bus == juce::AudioChannelSet::stereo();
    };
    return layout.inputBuses.isEmpty() && isStereo(layout.getMainOutputChannelSet()) &&
           std::ranges::all_of(layout.outputBuses,
                               [&](const auto& bus) { return bus.isDisabled() || isStereo(bus); });
}

Outputs Processor::outputsOf(juce::AudioBuffer<float>& buffer) const {
    Outputs out{.byDivision = divisionOutputs};
    const int buses = getBusCount(false);
    for (int bus = 0, channel = 0; bus < buses && channel + 2 <= buffer.getNumChannels(); ++bus)
        if (getChannelCountOfBus(false, bus) == 2) {
            (bus == 0 ? out.main : out.others[bus - 1]) = {buffer.getWritePointer(channel),
                                                           buffer.getWritePointer(channel + 1)};
            channel += 2;
        }
    return out;
}

void Processor::play(const Outputs& out, std::size_t frames, const juce::MidiBuffer& midi,
                     TimedMessages live) {
    Stage& stage = loft.stage;
    const Stage::Access access(stage);
    if (!access)
        return;
    stage.begin(parameters.performance());
    if (Engine* engine = stage.current()) {
        engine->allowWaiting(isNonRealtime());
        if (loft.isChosen(engine->console()))
            parameters.applyRequests(engine->console());
        if (panicking.exchange(false))
            engine->console().panic = true;
    }
    std::size_t done = 0;
    const auto handle = [&](std::size_t frame, MidiMessage sent) {
        const auto at = std::clamp(frame, done, frames);
        stage.render(out.from(done), at - done);
        done = at;
        const bool byParameter = wrapperType == wrapperType_VST3 && stage.current() != nullptr;
        if (const auto message = byParameter ? programs.admit(sent, stage.current()->console().midi) : sent)
            stage.handle(*message);
    };
    for (const auto event : midi)
        if (!readMessage({event.data, static_cast<std::size_t>(event.numBytes)},
                         [&](MidiMessage message) { handle(std::max(event.samplePosition, 0), message); }))
            noteBrokenSysEx();
    for (const auto& [frame, message] : live)
        handle(frame, message);
    programs.endBlock();
    stage.render(out.from(done), frames - done);
}

void Processor::processBlock(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) {
    buffer.clear();
    const Outputs out = outputsOf(buffer);
    process(out, static_cast<std::size_t>(out.main.left != nullptr ? buffer.getNumSamples() : 0), midi, {});
    midi.clear();
}

void Processor::processLive(std::span<float* const> channels, int frames, TimedMessages messages) {
    const Outputs out = Outputs::over(channels);
    out.clear(frames);
    process(out, frames, {}, messages);
}

void Processor::process(const Outputs& out, std::size_t frames, const juce::MidiBuffer& midi,
                        TimedMessages live) {
    if (isNonRealtime()) { // no deadline, so it may wait
        loft.waitUntilLoaded();
        reverb.collect();
    }
    const auto start = std::chrono::steady_clock::now();
    const juce::ScopedNoDenormals noDenormals;
    play(out, frames, midi, live);
    if (frames == 0)
        return;

    addRoom(reverb, out, frames, parameters.reverbAmount());
    out.forEachChannel([&](const float* channel) { raiseTo(peak, peakOf({channel, frames})); });
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    constexpr std::size_t fewestTimedFrames = 32;
    raiseTo(load, static_cast<float>(took.count() * getSampleRate() /
                                     static_cast<double>(std::max(frames, fewestTimedFrames))));
}

/// The keys are still followed, or one that came up meanwhile would sound for ever.
void Processor::processBlockBypassed(juce::AudioBuffer<float>& buffer, juce::MidiBuffer& midi) {
    processBlock(buffer, midi);
    buffer.clear();
}

double Processor::getTailLengthSeconds() const {
    double seconds = 0;
    const auto instrument = loft.console()->instrument;
    if (instrument->complete())
        for (const Release& release : instrument->bank->releases)
            if (release.usable())
                seconds = std::max(seconds, 1.0 * release.frames / release.rateHz);
    // Hosts ask once, often before the set has loaded, and a pipe that is tuned down rings for longer.
    constexpr double usualSeconds = 6, allowance = 1.25;
    return std::max(usualSeconds, allowance * seconds) +
           (parameters.reverbAmount() > 0 ? reverb.seconds() : 0);
}

void Processor::getStateInformation(juce::MemoryBlock& bytes) {
    const std::scoped_lock lock(documentMutex);
    const auto console = loft.console();
    const bool chosen = loft.isChosen(*console);
    if (chosen)
        parameters.applyRequests(*console);
    const EngineSetup setup = loft.setup();
    Session session{.organ = loft.choice(),
                    .settings = {.impulse = reverb.impulse(),
                                 .voiceLimit = setup.voiceLimit,
                                 .threads = setup.threads,
                                 .divisionOutputs = divisionOutputs}};
    parameters.save(session, chosen ? console.get() : nullptr);
    document.store(session);
    bytes.replaceAll(document.text().data(), document.text().size());
}

void Processor::setStateInformation(const void* bytes, int size) {
    if (bytes == nullptr || size <= 0)
        return;
    const std::string_view text(static_cast<const char*>(bytes), static_cast<std::size_t>(size));
    Session session;
    try {
        const std::scoped_lock lock(documentMutex);
        document = Document(Session::format, text, "saved state");
        session = document.as<Session>();
        if (document.isNewer())
            loft.notices.add(
                "This state was saved by a newer Pallet. What this one does not understand is kept "
                "as it is.");
    } catch (const Error&) {
        return loft.files.setAsideState(text);
    }
    parameters.restore(session);
    programs.noteRestored();
    divisionOutputs = session.settings.divisionOutputs;
    loft.setLimits(session.settings.voiceLimit, session.settings.threads);
    loft.restore(session.organ);
    setImpulse(session.settings.impulse);
}

void Processor::setImpulse(const std::string& path) {
    try {
        reverb.setImpulse(path);
    } catch (const Error& error) {
        loft.notices.add(std::string(error.what()) + "; the built-in room stands in");
    }
}

void Processor::markChanged() {
    updateHostDisplay(ChangeDetails().withNonParameterStateChanged(true));
}

void Processor::keepUp() {
    reverb.collect();
    const auto console = loft.console();
    console->midi.digest(juce::Time::getMillisecondCounterHiRes() / 1000);
    if (brokenSysEx && !std::exchange(toldOfSysEx, true))
        loft.notices.add("A SysEx that was cut off, endless or damaged has been skipped. The MIDI page shows "
                         "what arrives.");
    if (!loft.isChosen(*console))
        return;
    if (wrapperType == wrapperType_VST3 && programs.comeToRest(console->midi))
        updateHostDisplay(ChangeDetails().withProgramChanged(true));
    const bool arrived = namedAfter.lock() != console;
    parameters.applyRequests(*console);
    parameters.follow(*console, !arrived);
    const std::uint32_t edits =
        console->midi.revision() + console->registration.timesStored() + console->voicer.revision();
    const bool edited = std::exchange(seenEdits, edits) != edits;
    if (arrived) {
        namedAfter = console;
        if (wrapperType != wrapperType_LV2)
            parameters.nameSlots(console->organ);
        updateHostDisplay(ChangeDetails().withParameterInfoChanged(true).withNonParameterStateChanged(
            loft.takePlayersChange()));
    } else if (edited) {
        markChanged();
    }
}

} // namespace pallet
