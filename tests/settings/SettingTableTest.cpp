#include "state/Document.h"
#include "state/Session.h"
#include "support/Test.h"

namespace pallet::test {
namespace {

template <class Holder>
void expectUsualAtFirst() {
    for (const Setting* setting : settingsIn<Holder>()) {
        const auto& field = setting->template in<Holder>();
        EXPECT_EQ(field.read != nullptr ? field.read(Holder()) : 0, setting->usual) << setting->id;
    }
}

/// Gives each of its stored settings the value that is furthest from the usual one.
template <class Holder>
void unsettle(Holder& holder) {
    for (const Setting* setting : settingsIn<Holder>()) {
        if (*setting->stored.key == 0)
            continue;
        const Holder before = holder;
        const auto& field = setting->template in<Holder>();
        if (setting->kind == Setting::Kind::file)
            holder.*field.path = "caf\xe9.wav";
        else if (setting->kind == Setting::Kind::onOff || setting->kind == Setting::Kind::choice)
            field.write(holder, setting->usual == 1 ? 0 : 1);
        else
            field.write(holder, setting->range.high);
        EXPECT_NE(holder, before) << setting->id;
    }
}

} // namespace

TEST(SettingTable, NoTwoRowsShareAnIdAKeyOrAFlag) {
    std::set<std::string> seen;
    for (const Setting& setting : allSettings())
        for (const std::string& word :
             {"id " + std::string(setting.id), "key " + std::string(setting.stored.key),
              std::string(setting.flag.name != nullptr ? setting.flag.name : setting.id)})
            EXPECT_TRUE(seen.insert(word).second || word == "key ") << word;
}

TEST(SettingTable, OnlyTheVolumePedalAndTheMetronomesSwitchAreNotStored) {
    std::vector<std::string_view> unstored;
    for (const Setting& setting : allSettings())
        if (*setting.stored.key == 0)
            unstored.push_back(setting.id);
    EXPECT_THAT(unstored, ElementsAre("volume", "metronome"));
}

TEST(SettingTable, ItsDefaultsAreThoseOfTheCoreAndOfAnEmptyState) {
    expectUsualAtFirst<Settings>();
    expectUsualAtFirst<LoadOptions>();
    expectUsualAtFirst<Voicing>();
    EXPECT_EQ(Document(Session::format).as<Session>(), Session());
}

TEST(SettingTable, EverySettingIsSavedAndComesBack) {
    Session session;
    unsettle(session.settings);
    unsettle(session.organ.options);
    unsettle(session.organ.console.voicing.emplace());
    Document document(Session::format);
    document.store(session);
    EXPECT_EQ(Document(Session::format, document.text(), "state").as<Session>(), session);
}

TEST(SettingTable, AValueFromAHostBecomesOneThatItsControlCanHave) {
    EXPECT_EQ(settingWithId("pitch").nearest(440.0f + 1e-4f), 440);
    EXPECT_EQ(settingWithId("pitch").nearest(220), 380);
    EXPECT_EQ(settingWithId("reverb").nearest(30.1f / 100), 0.301);
    EXPECT_EQ(settingWithId("gain").nearest(NAN), -15);
    EXPECT_EQ(settingWithId("temperament").nearest(31), Tuning::original);
}

} // namespace pallet::test
