#include "import/TemperamentFile.h"

#include "base/Error.h"
#include "base/Limits.h"
#include "base/Numbers.h"
#include "base/Text.h"

#include <pugixml.hpp>

namespace pallet {
namespace {

constexpr int scaleNotes = 12, placeOfA = 9;

/// A pitch as a file states it.
struct Degree {
    double centsFromEqual = 0;
    int line = 0;
};
using Degrees = std::array<Degree, scaleNotes>;

[[noreturn]] void refuseLine(const std::string& name, int line, const std::string& cause) {
    throw Error(name, "line " + std::to_string(line) + ": " + cause);
}

std::string inQuotes(std::string_view text) {
    constexpr std::size_t mostBytes = 40;
    return '"' + printable(text.substr(0, mostBytes)) + '"';
}

std::string withPlainLineEnds(const std::string& text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at)
        if (text[at] != '\r' || text[at + 1] != '\n')
            plain += text[at] == '\r' ? '\n' : text[at];
    return plain;
}

/// Cents if it has a decimal mark, and else a ratio. A remark may follow.
std::optional<double> scalaCents(std::string_view text) {
    const std::string_view whole = text;
    const auto first = takeNumber(text);
    const auto endsHere = [&] {
        return text.empty() || std::string_view("0123456789.,/").find(text[0]) == std::string_view::npos;
    };
    if (!first || !std::isfinite(*first))
        return std::nullopt;
    if (whole.substr(0, whole.size() - text.size()).find_first_of(".,") != std::string_view::npos)
        return endsHere() ? first : std::nullopt;
    std::optional<double> second = 1;
    if (trim(text).starts_with('/')) {
        text = trim(trim(text).substr(1));
        second = takeNumber(text);
    }
    const bool isRatio = second && *first > 0 && *second > 0 && std::isfinite(*second) && endsHere();
    return isRatio ? std::optional(centsFromRatio(*first / *second)) : std::nullopt;
}

Degrees readScala(std::string_view text, const std::string& name) {
    std::vector<std::pair<int, std::string_view>> lines; // the description, the count and the pitches
    int number = 0;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t end = std::min(text.find('\n', at), text.size());
        const std::string_view line = trim(text.substr(at, end - at));
        ++number;
        if (!line.starts_with('!') && (!line.empty() || lines.empty()))
            lines.emplace_back(number, line);
        at = end + 1;
    }
    const auto isBareCount = [](std::string_view line) {
        return trim(line.substr(0, line.find('!'))).find_first_not_of("0123456789") == std::string_view::npos;
    };
    if (lines.size() > 2 && lines[0].second.empty() &&
        (!scalaCents(lines[1].second) || (!isBareCount(lines[1].second) && isBareCount(lines[2].second))))
        lines.erase(lines.begin()); // that was a blank line, and the description follows
    if (lines.size() < 2)
        refuseLine(name, std::max(number, 1), "the file ends before the number of notes");
    std::string_view count = lines[1].second;
    if (const auto notes = takeNumber(count); notes != scaleNotes)
        refuseLine(name, lines[1].first,
                   notes ? "the scale has " + formatFixed(*notes, 0) + " notes, and an organ needs 12"
                         : inQuotes(lines[1].second) + " is not the number of notes");
    Degrees degrees{};
    for (int note = 1; note <= scaleNotes; ++note) {
        if (note + 1 >= countOf(lines))
            refuseLine(name, number, "the file ends after " + counted(note - 1, "pitch value") + " of 12");
        const auto [line, stated] = lines[note + 1];
        const auto cents = scalaCents(stated);
        if (!cents)
            refuseLine(name, line, inQuotes(stated) + " is neither cents nor a ratio");
        if (constexpr double roundingCents = 0.05;
            note == scaleNotes && std::abs(*cents - 1200) > roundingCents)
            refuseLine(name, line,
                       "the last note is " + formatFixed(*cents, 1) +
                           " cents above the first, and must be its octave, 2/1");
        degrees[note % scaleNotes] = {note < scaleNotes ? *cents - 100 * note : 0, line};
    }
    return degrees;
}

/// It lists every key. Each note is taken from the octave that is nearest to the middle one.
Degrees readHauptwerkTemperament(const std::string& text, const std::string& name) {
    const auto lineAt = [&](std::ptrdiff_t offset) {
        return 1 + static_cast<int>(std::count(
                       text.begin(), text.begin() + std::clamp<std::ptrdiff_t>(offset, 0, std::ssize(text)),
                       '\n'));
    };
    pugi::xml_document document;
    if (const auto parsed =
            document.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
        !parsed)
        refuseLine(name, lineAt(parsed.offset),
                   "the XML is damaged (" + lowerAscii(parsed.description()) + ")");
    const pugi::xml_node root = document.document_element();
    const pugi::xml_node table = root.find_child(
        [](pugi::xml_node list) { return lowerAscii(list.attribute("ObjectType").value()) == "note"; });
    if (table.empty())
        refuseLine(name, lineAt(root.offset_debug()),
                   "there is no table of notes, so it is not Hauptwerk's temperament file");
    std::map<int, std::pair<double, std::ptrdiff_t>> stated; // cents from equal, and where
    for (const pugi::xml_node row : table.children()) {
        if (row.type() != pugi::node_element)
            continue;
        const auto number = [&](const char* field, const char* letter, double lowest, double highest) {
            const pugi::xml_node own = !row.child(field).empty() ? row.child(field) : row.child(letter);
            const std::string_view whole =
                trim(own.empty() ? row.attribute(field).value() : own.child_value());
            std::string_view rest = whole;
            const double value = takeNumber(rest).value_or(lowest - 1);
            if (!rest.empty() || std::isnan(value) || value < lowest || value > highest)
                refuseLine(name, lineAt((own.empty() ? row : own).offset_debug()),
                           inQuotes(whole) + " cannot be a note's " + field);
            return value;
        };
        const auto note =
            static_cast<int>(number("MIDINoteNumberOnEightFootStop", "a", -midiNotes, 2 * midiNotes));
        stated[note] = {centsFromRatio(number("PitchHz", "b", 1e-3, 1e8) / hzFromNote(note)),
                        row.offset_debug()};
    }
    Degrees degrees{};
    for (int place = 0; place < scaleNotes; ++place) {
        const int middle = 60 + place;
        const auto nearest = std::ranges::min_element(stated, {}, [&](const auto& each) {
            return std::pair((each.first - middle) % scaleNotes != 0, std::abs(each.first - middle));
        });
        if (nearest == stated.end() || (nearest->first - middle) % scaleNotes != 0)
            refuseLine(name, lineAt(table.offset_debug()),
                       "the table has no pitch for " + noteName(middle) + " or any of its octaves");
        degrees[place] = {nearest->second.first, lineAt(nearest->second.second)};
    }
    return degrees;
}

} // namespace

bool namesATemperament(const fs::path& file) {
    const std::string extension = lowerAscii(utf8(file.extension()));
    return extension == ".scl" || extension == ".temperament_hauptwerk_xml";
}

Offsets readTemperament(std::string_view bytes, const std::string& name) {
    if (bytes.size() > limits::temperamentBytes)
        throw Error(name, "is larger than the limit of " + formatBytes(limits::temperamentBytes));
    const std::string text = withPlainLineEnds(decodeText(bytes));
    const std::size_t start = std::min(text.find_first_not_of(" \t\n"), text.size());
    const std::string_view head = std::string_view(text).substr(start);
    const bool isXml =
        head.starts_with("<?xml") || head.starts_with("<!--") || head.starts_with("<Hauptwerk");
    const Degrees degrees = isXml ? readHauptwerkTemperament(text, name) : readScala(text, name);
    // The note that is furthest from the rest is to blame, which may be A itself.
    Degrees sorted = degrees;
    std::ranges::sort(sorted, {}, &Degree::centsFromEqual);
    const auto fromTheRest = [&](const Degree& each) {
        return std::abs(each.centsFromEqual - sorted[scaleNotes / 2].centsFromEqual);
    };
    Offsets offsets{};
    for (int note = 0; note < scaleNotes; ++note) {
        offsets[note] = degrees[note].centsFromEqual - degrees[placeOfA].centsFromEqual;
        if (std::abs(offsets[note]) > mostOffsetCents)
            refuseLine(name, std::ranges::max(degrees, {}, fromTheRest).line,
                       "the note is too far from its place; with A at its pitch, each must be within 100 "
                       "cents of equal temperament");
    }
    return offsets;
}

Offsets readTemperamentFile(const fs::path& file) {
    return readTemperament(readFile(file, limits::temperamentBytes), utf8(file));
}

std::string writeTemperament(const Offsets& offsets, const std::string& description) {
    std::string text =
        "! From C\n" +
        printable(description.substr(std::min(description.find_first_not_of("! "), description.size()))) +
        "\n 12\n!\n";
    for (int note = 1; note < scaleNotes; ++note)
        text.append(" ").append(formatFixed(100 * note + offsets[note] - offsets[0], 3)).append("\n");
    return text + " 2/1\n";
}

} // namespace pallet
