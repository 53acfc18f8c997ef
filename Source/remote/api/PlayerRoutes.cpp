#include "base/Text.h"
#include "import/TemperamentFile.h"
#include "player/songs/SongFiles.h"
#include "remote/api/PageFiles.h"
#include "remote/api/PartIds.h"
#include "remote/api/PlayerView.h"
#include "remote/api/Routes.h"

namespace pallet::remote {
namespace {

Response openStream(const Call& call) {
    call.feed.state();
    return {.type = "text/event-stream", .isStream = true};
}

Response panic(const Call& call) {
    call.player.panic();
    return done();
}

Response answerPrompt(const Call& call) {
    const std::string label = call.text("answer");
    const auto answers = offeredAnswers(call.player.prompt());
    const auto chosen = std::ranges::find(answers, label, &Prompt::Answer::label);
    if (chosen == answers.end())
        throw Refusal(409, "That is no answer to what Pallet asks now.");
    call.player.answer(chosen->act);
    return done();
}

double wantedValue(const Call& call, const Setting& setting) {
    if (setting.kind == Setting::Kind::onOff)
        return call.flag("value") ? 1 : 0;
    if (setting.kind != Setting::Kind::choice)
        return call.number("value", setting.range.low, setting.range.high);
    std::vector<std::string> ids;
    for (const Setting::Choice& choice : setting.choices())
        ids.emplace_back(choice.id);
    return static_cast<double>(call.choice("value", ids));
}

Response changeSetting(const Call& call) {
    const auto settings = offeredSettings(call.player);
    const auto found = std::ranges::find(settings, call.places[0], &Setting::id);
    if (found == settings.end())
        call.refuseAsUnknown("setting");
    call.player.set(**found, wantedValue(call, **found));
    return done();
}

Response takeTemperament(const Call& call) {
    const std::string name = call.text("name"), text = call.text("text");
    Offsets offsets{};
    try {
        offsets = readTemperament(text, printable(name));
    } catch (const Error& fault) {
        throw Refusal(400, fault.what());
    }
    call.player.setOwnTemperament(offsets);
    return done();
}

Response lookForOrgans(const Call& call) {
    call.player.library().lookAgain();
    return done();
}

Response openOrgan(const Call& call) {
    call.player.open(organNamedBy(call, "organ"));
    return done();
}

Response playSong(const Call& call) {
    for (const std::string& location : songsAtHand(call.player.preferences()))
        if (idOfFile(location) == call.places[0]) {
            call.player.transport()->songs.play(location);
            return done();
        }
    call.refuseAsUnknown("song");
}

Response workSong(const Call& call) {
    SongDeck& deck = call.player.transport()->songs;
    switch (call.choice("act", {"play", "pause", "stop", "seek", "tempo"})) {
    case 0: deck.play(); break;
    case 1: deck.pause(); break;
    case 2: deck.stop(); break;
    case 3: deck.seek(call.number("seconds", 0, deck.status().lengthSeconds)); break;
    default: deck.setTempo(call.number("tempo", SongDeck::slowestTempo, SongDeck::fastestTempo));
    }
    return done();
}

Response record(const Call& call) {
    const Transport::Status status = call.player.transport()->status();
    if (call.flag("on") && !status.possible)
        throw Refusal(409, "There is no audio device, so nothing can be recorded.");
    if (call.flag("on") != status.recording)
        call.player.toggleRecording();
    return done();
}

Response workSetUp(const Call& call) {
    LearningGuide& guide = call.player.guide();
    switch (call.choice("act", {"start", "back", "skip", "finish", "swapTwins"})) {
    case 0: call.player.answer(Prompt::Act::startSetUp); break;
    case 1: guide.stepBack(); break;
    case 2: guide.skipPart(); break;
    case 3: guide.stop(); break;
    default: call.player.midiPorts()->swapTwins();
    }
    return done();
}

Response chooseAudio(const Call& call) {
    const AudioChoice::Cards cards = call.player.audioChoice().cards();
    call.player.audioChoice().ask(
        {cards.names[call.choice("audio", cards.names)],
         call.has("blockFrames") ? static_cast<int>(call.number("blockFrames", 16, 8192)) : 0});
    return done();
}

constexpr std::array routesOfPlayer{
    Route{"GET", "/openapi.json", [](const Call& /*call*/) { return pageFile("openapi.json"); }},
    Route{"GET", "/state", [](const Call& call) { return Response::of(call.feed.state()); }},
    Route{"GET", "/events", openStream},
    Route{"POST", "/panic", panic},
    Route{"POST", "/prompt", answerPrompt, Route::slow},
    Route{"GET", "/warnings", [](const Call& call) { return Response::of(call.player.warnings()); }},
    Route{"GET", "/settings", [](const Call& call) { return Response::of(describeSettings(call.player)); }},
    Route{"POST", "/settings/{id}", changeSetting, Route::slow},
    Route{"POST", "/temperament", takeTemperament, Route::slow},
    Route{"GET", "/library", [](const Call& call) { return Response::of(describeLibrary(call.player)); }},
    Route{"POST", "/library", lookForOrgans},
    Route{"POST", "/library/{id}", openOrgan, Route::slow},
    Route{"GET", "/songs", [](const Call& call) { return Response::of(describeSongs(call.player)); },
          Route::slow},
    Route{"POST", "/songs/{id}", playSong, Route::slow},
    Route{"POST", "/song", workSong, Route::slow},
    Route{"POST", "/recording", record, Route::slow},
    Route{"POST", "/set-up", workSetUp, Route::slow},
    Route{"POST", "/devices", chooseAudio},
};

} // namespace

std::string organNamedBy(const Call& call, const char* noun) {
    for (const Library::Entry& entry : call.player.library().entries())
        if (idOfFile(entry.location) == call.places[0])
            return entry.location;
    call.refuseAsUnknown(noun);
}

std::span<const Route> playerRoutes() {
    return routesOfPlayer;
}

} // namespace pallet::remote
