#include "remote/api/PlayerView.h"

#include "player/Readouts.h"
#include "player/songs/SongFiles.h"
#include "remote/api/PartIds.h"

namespace pallet::remote {
namespace {

Json promptSection(const Prompt& prompt) {
    Json answers = Json::array();
    for (const Prompt::Answer& answer : offeredAnswers(prompt))
        answers.push_back(answer.label);
    return {{"text", prompt.text}, {"isFault", prompt.isFault}, {"answers", answers}};
}

Json loadSection(const LoftStatus& status) {
    constexpr std::array phases{"ready", "loading", "failed", "missing", "tooLarge", "unfinished"};
    return {{"phase", phases[static_cast<std::size_t>(status.phase)]},
            {"id", status.location.empty() ? "" : idOfFile(status.location)},
            {"fraction", std::round(100 * status.fraction) / 100}};
}

Json songSection(const SongDeck::Status& song) {
    return {{"id", song.location.empty() ? "" : idOfFile(song.location)},
            {"title", song.title},
            {"playing", song.playing},
            {"seconds", std::floor(song.seconds)},
            {"lengthSeconds", song.lengthSeconds},
            {"tempo", song.tempo}};
}

Json setUpSection(const LearningGuide::SetUpView& view) {
    Json parts = Json::array();
    for (const ConsolePart& part : view.parts)
        parts.push_back({{"name", part.title},
                         {"works", part.works},
                         {"source", part.source},
                         {"isAsked", part.isAsked}});
    return {{"question", view.question}, {"canGoBack", view.canGoBack}, {"parts", parts}};
}

Json devicesSection(const AudioChoice::Cards& cards, const MidiPorts& ports) {
    return {
        {"audioChoices", cards.names},      {"audio", cards.present}, {"blockChoices", cards.blockChoices},
        {"blockFrames", cards.blockFrames}, {"rateHz", cards.rateHz}, {"midiInputs", ports.inputNames()},
        {"hasTwins", ports.hasTwins()}};
}

Json settingsSection(const Player& player) {
    Json values;
    for (const Setting* setting : offeredSettings(player)) {
        Json& value = values[std::string(setting->id)] = player.valueOf(*setting);
        if (setting->kind == Setting::Kind::choice)
            value = setting->choices()[value.get<std::size_t>()].id;
        else if (setting->kind == Setting::Kind::onOff)
            value = value != 0;
    }
    return values;
}

} // namespace

Json playerSections(Player& player) {
    const Transport::Status recording = player.transport()->status();
    return {
        {"prompt", promptSection(player.prompt())},
        {"load", loadSection(player.status())},
        {"library", {{"revision", player.library().revision()}, {"isLooking", player.library().isLooking()}}},
        {"song", songSection(player.transport()->songs.status())},
        {"recording", {{"on", recording.recording}, {"seconds", std::floor(recording.recordedSeconds)}}},
        {"settings", settingsSection(player)},
        {"unusualTuning", unusualTuning(player.settings().performance.tuning)},
        {"setUp", setUpSection(player.guide().setUpView())},
        {"devices", devicesSection(player.audioChoice().cards(), *player.midiPorts())}};
}

std::vector<const Setting*> offeredSettings(const Player& player) {
    auto rows = settingsIn<Settings>();
    std::erase_if(
        rows, [&](const Setting* row) { return row->kind == Setting::Kind::file || !player.offers(*row); });
    rows.push_back(&settingOf(Dials::compass));
    return rows;
}

Json describeSettings(const Player& player) {
    Json all = Json::array();
    for (const Setting* setting : offeredSettings(player)) {
        Json& row = all.emplace_back(
            Json{{"id", setting->id}, {"name", setting->name}, {"group", titleOf(setting->shown.group)}});
        if (const auto dial = dialOf(*setting))
            row["knob"] = idOf({MidiTarget::Kind::dial, *dial});
        if (setting->kind == Setting::Kind::choice) {
            row["asTick"] = setting->shown.asTick;
            for (const Setting::Choice& choice : setting->choices())
                row["choices"].push_back({{"id", choice.id}, {"name", choice.name}});
        } else if (setting->kind != Setting::Kind::onOff) {
            row["range"] = {{"low", setting->range.low},
                            {"high", setting->range.high},
                            {"step", std::max(setting->range.step, setting->shown.step)},
                            {"usual", setting->usual},
                            {"unit", setting->unit},
                            {"unitsInOne", setting->unitsInOne}};
            for (const auto& [value, name] :
                 setting->shown.listed ? setting->shown.listed() : Setting::Shown::Numbers())
                row["choices"].push_back({{"id", value}, {"name", name}});
        }
    }
    return all;
}

std::vector<Prompt::Answer> offeredAnswers(const Prompt& prompt) {
    auto answers = prompt.answers;
    std::erase_if(answers, [](const Prompt::Answer& each) { return each.act <= Prompt::Act::exportWork; });
    return answers;
}

Json describeLibrary(Player& player) {
    Json all = Json::array();
    for (const Library::Entry& entry : player.library().entries())
        all.push_back({{"id", idOfFile(entry.location)},
                       {"name", entry.card->name},
                       {"builder", entry.card->builder},
                       {"size", entry.isRead && entry.card->fault.empty() ? entry.card->size() : ""},
                       {"fault", entry.card->fault}});
    return all;
}

Json describeSongs(const Player& player) {
    Json all = Json::array();
    for (const std::string& location : songsAtHand(player.preferences()))
        all.push_back({{"id", idOfFile(location)}, {"name", nameOfSong(location)}});
    return all;
}

Json describeMenu(const std::vector<MenuItem>& menu) {
    Json all = Json::array();
    for (const MenuItem& item : menu)
        all.push_back({{"label", item.label},
                       {"ticked", item.ticked},
                       {"enabled", item.enabled},
                       {"items", describeMenu(item.items)}});
    return all;
}

} // namespace pallet::remote
