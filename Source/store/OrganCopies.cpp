#include "store/OrganCopies.h"

#include "base/Bytes.h"
#include "state/Renaming.h"

namespace pallet {
namespace {

/// Another ID's files, read with the stops' names that an organ has.
class OthersFiles {
public:
    OthersFiles(const Draft& source, const std::string& id, const StoredOrgan& receiver)
        : draft(source),
          renaming(identityIn(source, id).labels, receiver.identity.labels, receiver.identity.name.empty()) {}

    [[nodiscard]] std::optional<Document> document(const std::string& file) const {
        auto found = draft.peek(file, OrganChoice::format);
        if (found && !renaming.changesNothing()) {
            auto choice = found->as<OrganChoice>();
            choice.console = renaming.appliedTo(std::move(choice.console));
            found->store(choice);
        }
        return found;
    }
    /// A damaged one goes along as it is.
    [[nodiscard]] std::string text(const std::string& file) const {
        const auto found = document(file);
        return found ? found->text() : draft.bytesOf(file).value_or("");
    }

private:
    const Draft& draft;
    const Renaming renaming;
};

} // namespace

OrganIdentity identityIn(const Draft& draft, const std::string& id) {
    const auto document = draft.peek(OrganFile::pathOf(id), OrganChoice::format);
    return document ? document->as<OrganIdentity>() : OrganIdentity();
}

Identities identitiesIn(const Draft& draft) {
    Identities all;
    for (const std::string& id : draft.list("organs"))
        if (OrganIdentity known = identityIn(draft, id); !known.editions.empty())
            all[id] = std::move(known);
    return all;
}

std::string findEditions(const Identities& known, const std::set<std::string>& editions) {
    for (const auto& [id, identity] : known)
        if (std::ranges::any_of(identity.editions,
                                [&](const std::string& each) { return editions.contains(each); }))
            return id;
    return {};
}

std::string markOfWork(const Draft& draft, const std::string& id) {
    const auto document = draft.peek(OrganFile::pathOf(id), OrganChoice::format);
    std::string whole = document ? Change::passedMark("", workOf(document->as<OrganChoice>())) : "";
    for (const std::string& name : draft.list(OrganFile::folderOf(id)))
        whole.append(name).append(draft.bytesOf(OrganFile::pathOfNamed(id, name)).value_or(""));
    return id + ":" + fingerprint(whole).substr(0, 16);
}

bool isOutdated(const Draft& draft, const std::string& id, const Identities& known) {
    const std::string mark = markOfWork(draft, id);
    return std::ranges::any_of(known, [&](const auto& other) {
        return other.first != id && other.second.carriedOver.contains(mark);
    });
}

std::set<std::string> copyWork(Draft& draft, const std::string& from, const StoredOrgan& organ,
                               const std::string& cause, Taking taking) {
    const OthersFiles theirs(draft, from, organ);
    const std::string path = OrganFile::pathOf(organ.id);
    if (const auto document = theirs.document(OrganFile::pathOf(from)); document && !draft.has(path)) {
        draft.write(path, document->text());
        draft.update<OrganIdentity>(path, OrganChoice::format, [&](OrganIdentity& copied) {
            copied.editions.clear();
            copied.labels = organ.identity.labels;
        });
    } else if (document) {
        OrganFile(draft, organ).absorb(workOf(document->as<OrganChoice>()), cause, taking);
    }
    const OrganIdentity known = identityIn(draft, organ.id);
    std::set<std::string> marks;
    for (const std::string& name : draft.list(OrganFile::folderOf(from))) {
        const std::string bytes = theirs.text(OrganFile::pathOfNamed(from, name)),
                          mark = "file:" + fingerprint(name + bytes).substr(0, 16);
        if (known.carriedOver.contains(mark)) // it may have been saved over since
            continue;
        const auto pathWith = [&](int number) {
            return OrganFile::pathOfNamed(organ.id,
                                          name + (number > 1 ? " (" + std::to_string(number) + ")" : ""));
        };
        int number = 1;
        while (draft.has(pathWith(number)) && draft.bytesOf(pathWith(number)) != bytes)
            ++number;
        draft.write(pathWith(number), bytes);
        marks.insert(mark);
    }
    return marks;
}

void copyHistory(Draft& draft, const std::string& from, const std::string& to) {
    for (const std::string& name : draft.list("history/" + from))
        if (const auto bytes = draft.bytesOf(History::fileOf(from, name)))
            draft.write(History::fileOf(to, name), *bytes);
}

void replaceWork(Draft& draft, const Draft& source, const std::string& from, const StoredOrgan& organ,
                 Change change) {
    const OthersFiles theirs(source, from, organ);
    if (const auto document = theirs.document(OrganFile::pathOf(from))) {
        change.before = OrganFile(draft, organ).read();
        change.after = changesBetween(change.before, workOf(document->as<OrganChoice>()));
    }
    for (const std::string& name : source.list(OrganFile::folderOf(from))) {
        const auto document = theirs.document(OrganFile::pathOfNamed(from, name));
        if (document && draft.has(OrganFile::pathOfNamed(organ.id, name)))
            change.after[keys::namedFile + name] =
                OrganFile::namedFileOf(document->as<OrganChoice>().console);
        else if (document)
            draft.write(OrganFile::pathOfNamed(organ.id, name), document->text());
    }
    if (!change.after.empty())
        OrganFile(draft, organ).commit(change, false);
}

} // namespace pallet
