// A key that nothing has read gets a warning only if the player can do something about it.

#include "sets/grandorgue/DefinitionContext.h"

namespace pallet::definition {
namespace {

/// What a key says, without what it says it of: "gain" for Pipe001Gain, and "pipe" for Pipe001.
std::string lastWord(std::string_view key) {
    constexpr std::string_view digits = "0123456789";
    key = key.substr(0, key.find_last_not_of(digits) + 1);
    return lowerAscii(key.substr(key.find_last_of(digits) + 1));
}

bool isAmong(const std::string& word, std::string_view words) {
    return words.find(" " + word + " ") != std::string_view::npos;
}

bool beginsWithAny(std::string_view text, std::initializer_list<std::string_view> prefixes) {
    const auto lower = lowerAscii(text);
    return std::ranges::any_of(prefixes, [&](std::string_view prefix) { return lower.starts_with(prefix); });
}

/// Keys for GrandOrgue's own display and MIDI, and those that describe rather than decide.
bool hasNoBearingOnSound(std::string_view key) {
    return beginsWithAny(
        key, {"disp",    "image",          "mask",      "mouse",     "text",        "position", "width",
              "height",  "tile",           "key",       "bitmap",    "shortcut",    "offset",   "yoffset",
              "free",    "enclosurestyle", "window",    "group",     "midi",        "organ",    "info",
              "comment", "church",         "recording", "hauptwerk", "grandorgue",  "odf",      "archive",
              "panel",   "label",          "setter",    "numberof",  "stopcontrol", "name"});
}

/// Keys of the format that lie idle where they stand, such as the period of a recorded tremulant.
bool isOfTheFormat(std::string_view key) {
    constexpr std::string_view words =
        " acceptsretuning amplitudelevel ampmoddepth attack attackcount attackstart attackvelocity coupler"
        " couplermanual couplernumber couplertype cuepoint defaulttoengaged divisional "
        "divisionalcouplernumber"
        " enclosure end firstaccessiblekeynumber firstaccessiblepipelogicalpipenumber firstmidinotenumber"
        " firstpipenumber gain harmonicnumber hasindependentrelease istremulant loadrelease loopcount"
        " loopcrossfadelength manual manualnumber maxkeypresstime maxtimesincelastrelease maxvelocityvolume"
        " midikeynumber midipitchfraction minvelocityvolume percussive period startrate stoprate pipe "
        "pipecount pitchcorrection pitchtuning"
        " rank release releasecount releasecrossfadelength releaseend start stop stopmanual stopnumber switch"
        " switchcount switchmanual switchnumber trackerdelay tremulant tremulantnumber windchestgroup ";
    return isAmong(lastWord(key), words) ||
           beginsWithAny(
               key, {"combinationsstore", "coupleto", "destination", "divisionalsstore", "generalsstore"});
}

/// A setting that Pallet does not apply, and the values at which it does nothing anyway.
struct Unapplied {
    std::string_view word, neutralValues, advice;
};

constexpr std::array unapplied{
    Unapplied{"volume", " -15 ", "; set the gain yourself (--gain)"},
    Unapplied{"temperament", " original original temperament ", "; choose it yourself (--temperament)"},
    Unapplied{"transpose", " 0 ", "; set it yourself (--transpose)"},
    Unapplied{"bitspersample", " -1 24 ", "; compact memory saves more (--memory compact)"},
    Unapplied{"loopload", " -1 2 ", "; every loop is played"},
    Unapplied{"attackload", " -1 1 ", "; every attack is played"},
    Unapplied{"releaseload", " -1 1 ", "; every release is played"},
    Unapplied{"value", " 127 ", ""}};

} // namespace

void warnOfUnknownKeys(const IniFile& file) {
    file.forEachUnread([](const IniSection& section, std::string_view key, std::string_view /*value*/) {
        if (section.inUse() && !beginsWithAny(section.title(), {"panel"}) && !hasNoBearingOnSound(key) &&
            !isOfTheFormat(key))
            section.warn(key, "is not a key of the format, and is ignored; check its spelling",
                         "unknown key");
    });
}

void warnOfUnappliedSettings(const IniFile& shipped) {
    shipped.forEachUnread([](const IniSection& section, std::string_view key, std::string_view written) {
        const auto word = lastWord(key), value = lowerAscii(written);
        const auto known = std::ranges::find(unapplied, word, &Unapplied::word);
        // These are applied wherever they name a part that the organ has, or change nothing that is heard.
        constexpr std::string_view idle =
            " amplitude usergain delay tuning manualtuning autotuningcorrection ignorepitch"
            " tonebalance releasetail audiogroup channels compress ampminimumlevel isfull hasscope "
            "overridemode protected ";
        bool matters = !hasNoBearingOnSound(key) && !isOfTheFormat(key) && !isAmong(word, idle);
        if (known != unapplied.end())
            matters = !isAmong(value, known->neutralValues);
        else if (word == "defaulttoengaged") // a coupler of one of GrandOrgue's coupling manuals
            matters = value.starts_with('y') && beginsWithAny(section.title(), {"setter"});
        if (matters && !value.empty())
            section.warn(key,
                         '"' + printable(written.substr(0, 60)) + "\" is not applied" +
                             std::string(known != unapplied.end() ? known->advice : ""),
                         "setting " + word);
    });
}

} // namespace pallet::definition
