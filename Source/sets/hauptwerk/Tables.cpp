#include "sets/hauptwerk/Tables.h"

#include "base/CodePage.h"
#include "base/Text.h"

#include <algorithm>
#include <charconv>
#include <pugixml.hpp>

namespace pallet::hauptwerk {

std::string_view Row::raw(Field field) const {
    for (const auto& [key, name, value] : fields)
        if (key == field.letter || key == field.name)
            return value;
    return {};
}

std::string Row::text(Field field) const {
    constexpr std::size_t longest = 1024;
    std::string line(trim(raw(field).substr(0, longest)));
    std::ranges::replace_if(
        line, [](char c) { return c == '\t' || c == '\n' || c == '\r'; }, ' ');
    return printable(line);
}

double Row::number(Field field, double low, double high, double usual) const {
    auto written = raw(field);
    if (written.empty())
        return usual;
    if (int whole = 0; std::from_chars(written.data(), written.data() + written.size(), whole).ptr ==
                           written.data() + written.size() &&
                       written.size() < 10)
        return std::clamp<double>(whole, low, high); // nearly all are, and there are millions
    const auto value = takeNumber(written);
    return value ? std::clamp(*value, low, high) : usual;
}

bool Row::statesAny(std::string_view letters, std::string_view partOfName) const {
    return std::ranges::any_of(fields, [&](const Stated& field) {
        const std::string_view name = field.name;
        std::string_view value = field.value;
        return (name.size() == 1 ? letters.find(name) : name.find(partOfName)) != std::string_view::npos &&
               takeNumber(value).value_or(0) != 0;
    });
}

bool Row::flag(Field field, bool usual) const {
    const auto written = raw(field);
    return written.empty() ? usual : written[0] == 'Y' || written[0] == 'y';
}

namespace {

/// Definitions are Unicode, but an editor may have saved one otherwise, and said so. Else this is empty.
std::string declaredCodePage(std::string_view text) {
    const std::string head = lowerAscii(text.substr(0, std::min<std::size_t>(text.find("?>"), 200)));
    const auto open = head.find_first_of("\"'", head.find("encoding"));
    if (!head.starts_with("<?xml") || open == std::string::npos)
        return {};
    const std::string name = head.substr(open + 1, head.find(head[open], open + 1) - open - 1);
    return name.starts_with("utf") || name.ends_with("ascii") ? "" : name;
}

} // namespace

struct Tables::Parsed {
    std::string text;
    pugi::xml_document document;
    std::unordered_multimap<std::string, pugi::xml_node> tables;
    std::vector<std::string> leftOut;
};

Tables::Tables(std::string fileName, std::string text, Warnings& sink)
    : name(std::move(fileName)), parsed(std::make_unique<Parsed>()), warnings(sink) {
    parsed->text = std::move(text);
    if (parsed->text.empty())
        refuse("is empty");
    auto encoding = pugi::encoding_auto;
    try {
        if (const std::string page = declaredCodePage(parsed->text); !page.empty()) {
            parsed->text = findCodePage(page).decodeAnyway(parsed->text);
            encoding = pugi::encoding_utf8;
        }
    } catch (const Error&) {
        warn("declares an encoding that Pallet does not know; save it as UTF-8 if its names are garbled");
    }
    const auto result = parsed->document.load_buffer_inplace(
        parsed->text.data(), parsed->text.size(),
        pugi::parse_escapes | pugi::parse_cdata | pugi::parse_trim_pcdata | pugi::parse_embed_pcdata,
        encoding);
    const pugi::xml_node root = parsed->document.document_element();
    if (std::string_view(root.name()) != "Hauptwerk")
        refuse("is encrypted, or is no Hauptwerk definition; Pallet plays only sets that are not encrypted");
    if (!result)
        refuse("is damaged at byte " + std::to_string(result.offset) + ": " +
               lowerAscii(result.description()));
    if (const std::string format = root.attribute("FileFormat").as_string("Organ"); format != "Organ")
        refuse("is a Hauptwerk file of the kind \"" + printable(format.substr(0, 60)) +
               "\"; open the .Organ_Hauptwerk_xml");
    for (const pugi::xml_node table : root.children())
        parsed->tables.emplace(lowerAscii(table.attribute("ObjectType").value()), table);
}

Tables::~Tables() = default;

void Tables::forEach(std::string_view table, const std::function<void(const Row&)>& visit) const {
    Row row;
    for (auto [list, end] = parsed->tables.equal_range(lowerAscii(table)); list != end; ++list)
        for (pugi::xml_node node = list->second.first_child(); !node.empty(); node = node.next_sibling()) {
            row.fields.clear();
            for (pugi::xml_node field = node.first_child(); !field.empty(); field = field.next_sibling())
                if (const char* value = field.child_value(); *value != '\0')
                    row.fields.push_back({Field::hash(field.name()), field.name(), value});
            visit(row);
        }
}

bool Tables::hasRows(std::string_view table) const {
    const auto [first, end] = parsed->tables.equal_range(lowerAscii(table));
    return std::any_of(first, end, [](const auto& list) { return !list.second.first_child().empty(); });
}

void Tables::leaveOut(std::string_view what) const {
    if (std::ranges::find(parsed->leftOut, what) == parsed->leftOut.end())
        parsed->leftOut.emplace_back(what);
}

void Tables::warnOfLeftOut() const {
    std::string list;
    for (const std::string& what : parsed->leftOut)
        list.append(list.empty() ? "" : "; ").append(what);
    if (!list.empty())
        warn("Pallet leaves out " + list);
}

std::string listSome(const std::vector<std::string>& names) {
    constexpr std::size_t mostListed = 6;
    std::string list;
    for (std::size_t index = 0; index < std::min(names.size(), mostListed); ++index)
        list.append(index == 0 ? "\"" : ", \"").append(names[index]).append("\"");
    return names.size() > mostListed ? list + " and " + std::to_string(names.size() - mostListed) + " more"
                                     : list;
}

void Tables::insistWithin(std::size_t count, std::size_t limit, const char* what) const {
    if (count > limit)
        refuse("has more than the limit of " + std::to_string(limit) + " " + what);
}

} // namespace pallet::hauptwerk
