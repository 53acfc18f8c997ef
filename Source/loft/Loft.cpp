#include "loft/Loft.h"

namespace pallet {
namespace {

using Phase = Loft::Status::Phase;

std::shared_ptr<Console> silentBuiltin() {
    SampleSet set = openSampleSet(std::string(builtinName));
    return std::make_shared<Console>(std::make_shared<Instrument>(
        Instrument{set.location, std::move(set.organ), std::make_shared<SoundBank>()}));
}

template <class Map>
void carryEntries(Map& kept, const Map& before, const Map& after) {
    for (const auto& [name, value] : before)
        if (!after.contains(name))
            kept.erase(name);
    for (const auto& [name, value] : after)
        if (!before.contains(name) || before.at(name) != value)
            kept[name] = value;
}

OrganChoice recall(const UserFiles& files, const SampleSet& set) {
    OrganChoice choice = files.organ(set.organ.name, set.location);
    if (choice.console.keyboards.empty() && set.organ.manuals.size() > 1)
        choice.console.keyboards = files.preferences().keyboards;
    return choice;
}

void addToRecent(const UserFiles& files, const std::string& location) {
    files.changePreferences([&](Preferences& preferences) {
        auto& recent = preferences.recent;
        std::erase(recent, location);
        recent.insert(recent.begin(), location);
        recent.resize(std::min(recent.size(), Preferences::mostRecent));
    });
}

} // namespace

Loft::Loft(bool alwaysSounds)
    : files([this](const std::string& fault) { notice(fault); }), standsIn(alwaysSounds),
      current(silentBuiltin()), currentRanks(rankLabels(current->organ)) {
    playing.console = recall(files, {current->instrument->location, current->organ}).console;
    playing.console.restore(*current);
    lastRemembered.capture(*current);
    chosen = current.get();
    worker = std::thread([this] { work(); });
}

Loft::~Loft() {
    {
        const std::scoped_lock lock(mutex);
        stopping = true;
        ++latestTicket;
    }
    changed.notify_all();
    worker.join();
}

void Loft::ask(Request request) {
    const bool underWay =
        wanted && wanted->location == request.location && wanted->options == request.options;
    if (!request.standIn && !underWay)
        state = {Phase::loading, request.location, "Reading"};
    latestTicket += underWay ? 0 : 1;
    wanted = std::move(request);
    changed.notify_all();
}

void Loft::withdraw() {
    wanted.reset();
    ++latestTicket;
    changed.notify_all();
}

void Loft::open(const std::string& location) {
    const std::scoped_lock lock(mutex);
    playersChange = true;
    ask({location});
}

void Loft::restore(const OrganChoice& saved) {
    rememberChanges();
    const std::scoped_lock lock(mutex);
    if (saved.location != playing.location) {
        kept = saved;
        chosen = nullptr;
        return ask({saved.location, saved.options, saved.console});
    }
    kept.reset();
    playing.console = saved.console;
    saved.console.restore(*current);
    lastRemembered.capture(*current);
    chosen = current.get();
    if (isSilent() || saved.options != playing.options)
        return ask({saved.location, saved.options});
    withdraw();
    state = {};
}

void Loft::locate(const std::string& location) {
    const std::scoped_lock lock(mutex);
    playersChange = true;
    ask(kept ? Request{location, kept->options, kept->console} : Request{location});
}

void Loft::changeOptions(const LoadOptions& options) {
    const std::scoped_lock lock(mutex);
    Request request = state.phase == Phase::tooLarge && refused ? *refused : Request{playing.location};
    request.options = options;
    playersChange = true;
    ask(std::move(request));
}

void Loft::cancel() {
    const std::scoped_lock lock(mutex);
    if (state.phase == Phase::loading) {
        withdraw();
        state = kept ? Status{Phase::failed, kept->location, kept->location + ": the loading was cancelled"}
                     : Status{};
    } else { // the player has seen the failure, and goes on with what is there
        state = {};
        kept.reset();
        chosen = current.get();
    }
    wakeLocked();
}

void Loft::wakeLocked() {
    if (isSilent() && !wanted && (!kept || standsIn))
        ask({.location = playing.location,
             .options = playing.options,
             .standIn = state.phase != Phase::ready});
}

void Loft::wake() {
    const std::scoped_lock lock(mutex);
    wakeLocked();
}

void Loft::waitUntilLoaded() {
    std::unique_lock lock(mutex);
    changed.wait(lock, [this] { return !wanted; });
    stage.collect();
}

void Loft::offerEngine() {
    if (prepared && !isSilent())
        stage.offer(std::make_unique<Engine>(current, engineSetup));
}

void Loft::prepare(double rateHz) {
    const std::scoped_lock lock(mutex);
    engineSetup.rateHz = rateHz;
    prepared = true;
    stage.clear();
    offerEngine();
    wakeLocked();
}

void Loft::setLimits(int voiceLimit, int threads) {
    const std::scoped_lock lock(mutex);
    if (std::pair(voiceLimit, threads) == std::pair(engineSetup.voiceLimit, engineSetup.threads))
        return;
    engineSetup.voiceLimit = voiceLimit;
    engineSetup.threads = threads;
    offerEngine();
}

EngineSetup Loft::setup() const {
    const std::scoped_lock lock(mutex);
    return engineSetup;
}

std::shared_ptr<Console> Loft::console() const {
    const std::scoped_lock lock(mutex);
    return current;
}

OrganChoice Loft::choice() const {
    const std::scoped_lock lock(mutex);
    if (kept)
        return *kept;
    OrganChoice now = playing;
    now.console.capture(*current);
    if (wanted && wanted->location == now.location && wanted->options)
        now.options = *wanted->options;
    return now;
}

Loft::Status Loft::status() const {
    const std::scoped_lock lock(mutex);
    Status now = state;
    if (now.phase != Phase::tooLarge) {
        now.options = playing.options;
        now.ranks = currentRanks;
    }
    return now;
}

std::vector<std::string> Loft::notices() const {
    const std::scoped_lock lock(noticeMutex);
    return noticed.lines();
}

void Loft::notice(const std::string& message) {
    const std::scoped_lock lock(noticeMutex);
    noticed.add(message);
}

void Loft::work() {
    for (bool last = false; !last;) {
        std::unique_lock lock(mutex);
        changed.wait_for(lock, std::chrono::milliseconds(200), [this] { return stopping || wanted; });
        last = stopping;
        const auto request = wanted;
        const auto ticket = latestTicket;
        lock.unlock();
        stage.collect();
        rememberChanges();
        if (request && !last)
            load(*request, ticket);
    }
}

void Loft::load(const Request& request, std::uint64_t ticket) {
    const auto progress = [&](std::string_view stageName, double fraction) {
        const std::scoped_lock lock(mutex);
        if (ticket == latestTicket && state.phase == Phase::loading) {
            state.message = stageName;
            state.fraction = fraction;
        }
        return ticket == latestTicket;
    };
    Status failure{Phase::failed, request.location};
    try {
        SampleSet set = openSampleSet(request.location);
        OrganChoice remembered = recall(files, set);
        const bool newOptions = request.options && !request.console &&
                                *request.options != remembered.options && set.location != builtinName;
        failure.options = remembered.options = request.options.value_or(remembered.options);
        failure.ranks = rankLabels(set.organ);
        const auto instrument = loadInstrument(std::move(set), remembered.options, progress);
        if (newOptions)
            files.changeOrgan(instrument->organ.name, instrument->location,
                              [&](OrganChoice& organ) { organ.options = remembered.options; });
        if (instrument->location != builtinName)
            addToRecent(files, instrument->location);
        rememberChanges();
        auto arrived = std::make_shared<Console>(instrument);
        const std::scoped_lock lock(mutex);
        if (ticket == latestTicket && wanted)
            install(std::move(arrived), Request(*wanted), remembered);
        return;
    } catch (const TooLarge& refusal) {
        failure.phase = Phase::tooLarge;
        failure.message = refusal.what();
        failure.compactFits = refusal.compactFits;
    } catch (const std::exception& fault) {
        std::error_code ignored;
        failure.phase = request.location == builtinName || exists(pathFromUtf8(request.location), ignored)
                            ? Phase::failed
                            : Phase::missing;
        failure.message =
            failure.phase == Phase::missing ? request.location + ": cannot be found" : fault.what();
    }
    fail(request, ticket, std::move(failure));
}

void Loft::install(std::shared_ptr<Console> arrived, const Request& request, const OrganChoice& remembered) {
    const bool sameOrgan = arrived->instrument->location == playing.location;
    ConsoleState settings = request.console.value_or(sameOrgan ? playing.console : remembered.console);
    if (sameOrgan && !request.console)
        settings.capture(*current);
    settings.restore(*arrived);
    if (prepared) // first, as it may run out of memory
        stage.offer(std::make_unique<Engine>(arrived, engineSetup));
    current = std::move(arrived);
    currentRanks = rankLabels(current->organ);
    playing = {current->instrument->location, remembered.options, settings};
    lastRemembered = {};
    lastRemembered.capture(*current);
    rememberedRevisions = {};
    if (!request.standIn) {
        state = {};
        kept.reset();
    }
    chosen = kept ? nullptr : current.get();
    wanted.reset();
    changed.notify_all();
}

void Loft::fail(const Request& request, std::uint64_t ticket, Status failure) {
    const std::scoped_lock lock(mutex);
    if (ticket != latestTicket)
        return;
    refused = std::exchange(wanted, std::nullopt);
    state = std::move(failure);
    if (request.location != builtinName)
        wakeLocked();
    changed.notify_all();
}

void Loft::rememberChanges() {
    std::unique_lock lock(mutex);
    const std::array revisions{current->registration.revision(), current->midi.revision()};
    if (std::exchange(rememberedRevisions, revisions) == revisions)
        return;
    const ConsoleState before = lastRemembered;
    lastRemembered.capture(*current);
    const ConsoleState after = lastRemembered;
    const auto instrument = current->instrument;
    lock.unlock();
    const bool newKeyboards = after.keyboards != before.keyboards;
    if (!newKeyboards && after.combinations == before.combinations && after.bindings == before.bindings)
        return;
    files.changeOrgan(instrument->organ.name, instrument->location, [&](OrganChoice& organ) {
        organ.location = instrument->location;
        carryEntries(organ.console.combinations, before.combinations, after.combinations);
        carryEntries(organ.console.bindings, before.bindings, after.bindings);
        if (newKeyboards)
            organ.console.keyboards = after.keyboards;
    });
    if (newKeyboards && instrument->organ.manuals.size() > 1)
        files.changePreferences([&](Preferences& preferences) { preferences.keyboards = after.keyboards; });
}

} // namespace pallet
