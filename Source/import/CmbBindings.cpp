#include "base/Text.h"
#include "import/Readers.h"
#include "import/TheirMidi.h"

namespace pallet {
namespace {

MidiBindings readEvents(const IniSection& section, MidiTarget target, MidiMap::Way way, const Organ& organ) {
    const bool comesIn = way == MidiMap::in;
    const std::string stem = comesIn ? "MIDI" : "MIDISend";
    const std::array fields{"Channel",
                            "Key",
                            comesIn ? "LowerLimit" : "LowValue",
                            comesIn ? "UpperLimit" : "HighValue",
                            "Debounce",
                            comesIn ? "LowerKey" : "Start",
                            "UpperKey",
                            "KeyShift",
                            "Length"};
    MidiBindings all;
    for (int n = 1, count = section.integer("NumberOf" + stem + "Events", 0, 255, 0); n <= count; ++n) {
        const auto key = [&](const char* name) { return stem + name + threeDigits(n); };
        const auto number = [&](TheirEvent::Field field, int low, int high, int usual) {
            if (comesIn && (field == TheirEvent::low || field == TheirEvent::high)) // as old files have them
                usual = section.wholeNumber(key(field == TheirEvent::low ? "LowerVelocity" : "UpperVelocity"),
                                            0, 127, usual);
            return section.wholeNumber(key(fields[field]), low, high, usual);
        };
        if (const auto own = bindingsFor(
                {section.text(key("EventType")), section.text(key("Device")), number}, target, way, organ))
            all.insert(all.end(), own->begin(), own->end());
        else
            section.warn(key("EventType"), "is of a kind that Pallet does not have here; not carried over");
    }
    return all;
}

} // namespace

void importCmbBindings(const IniFile& file, Console& console, bool forSongs, Warnings& warnings) {
    const auto sections = cmbSections(console.organ);
    for (const auto way : {MidiMap::in, MidiMap::out}) {
        BindingsByTarget theirs;
        for (const auto& [name, target] : sections)
            if (const auto* section = name.empty() ? nullptr : file.find(name))
                std::ranges::copy(readEvents(*section, target, way, console.organ),
                                  std::back_inserter(theirs[target]));
        bindTheirs(console, theirs, way, forSongs);
    }
    file.forEachUnread([&](const IniSection& section, std::string_view key, std::string_view value) {
        if ((key == "NumberOfMIDIEvents" || key == "NumberOfMIDISendEvents") && value != "0")
            warnings.add(file.name() + ": Pallet has nothing like \"" + std::string(section.title()) +
                         "\", so its MIDI is not carried over");
    });
}

} // namespace pallet
