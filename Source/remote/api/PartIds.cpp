#include "remote/api/PartIds.h"

#include "base/Bytes.h"
#include "base/Text.h"

namespace pallet::remote {

namespace {

using PartKind = MidiTarget::Kind;

/// "pitch-back-10" for "Pitch -10".
std::string slugOf(const std::string& name) {
    std::string slug;
    for (const char letter : lowerAscii(name))
        slug += letter == '+'   ? "on-"
                : letter == '-' ? "back-"
                                : std::string(1, letter == ' ' ? '-' : letter);
    return slug;
}

} // namespace

std::string idOf(MidiTarget part) {
    const std::string number = std::to_string(part.index + 1);
    switch (part.kind) {
    case PartKind::nothing: return "";
    case PartKind::keyboard: return "keyboard-" + number;
    case PartKind::control: return "control-" + number;
    case PartKind::piston: return "piston-" + number;
    case PartKind::swell: return "swell-" + number;
    case PartKind::set: return "set";
    case PartKind::cancel: return "cancel";
    case PartKind::general: return "general-" + number;
    case PartKind::divisional: return "divisional-" + number;
    case PartKind::crescendo: return "crescendo";
    case PartKind::label: return "label-" + number;
    case PartKind::organ: return "organ-" + number;
    case PartKind::transfer: return "transfer-" + number;
    case PartKind::dial: return slugOf(Dials::nameOf(part.index)) + "-knob";
    case PartKind::dialLabel: return slugOf(Dials::nameOf(part.index)) + "-label";
    case PartKind::dialButton: return slugOf(Dials::buttons()[part.index].name);
    case PartKind::panic: return "panic";
    case PartKind::button: break;
    }
    return slugOf(Setter::nameOf(part.index));
}

std::optional<MidiTarget> partWithId(const Handles& handles, std::string_view id) {
    for (const MidiTarget part : handles.all())
        if (idOf(part) == id)
            return part;
    return std::nullopt;
}

bool isButton(MidiTarget part) {
    return !part.isShoe() && part.kind != PartKind::keyboard && part.kind != PartKind::control &&
           !part.isLabel();
}

std::string idOfFile(const std::string& location) {
    return fingerprint(location).substr(0, 16);
}

} // namespace pallet::remote
