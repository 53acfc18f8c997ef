#pragma once

#include "store/OrganFile.h"

/// Passing work from one organ's files to another's, within a transaction. Stops get the receiver's names.
namespace pallet {

using Identities = std::map<std::string, OrganIdentity>;

/// Empty for a file that is absent, damaged or of an earlier release.
OrganIdentity identityIn(const Draft& draft, const std::string& id);
/// Of each file that has one, by its ID.
Identities identitiesIn(const Draft& draft);
/// The ID of the file that has been used by any of these editions; empty if there is none.
std::string findEditions(const Identities& known, const std::set<std::string>& editions);

/// The ID with a fingerprint of its work, for OrganIdentity::carriedOver.
std::string markOfWork(const Draft& draft, const std::string& id);
/// Whether another has taken over its work as that now stands.
bool isOutdated(const Draft& draft, const std::string& id, const Identities& known);

/// It replaces nothing: a named file that the organ has too, with other contents, gets a further name.
/// Returns the marks of what it has taken, for the organ to be signed with.
std::set<std::string> copyWork(Draft& draft, const std::string& from, const StoredOrgan& organ,
                               const std::string& cause, Taking taking);
void copyHistory(Draft& draft, const std::string& from, const std::string& to);

/// Makes the organ as `source` has the other, as one change. Further named files stay.
void replaceWork(Draft& draft, const Draft& source, const std::string& from, const StoredOrgan& organ,
                 Change change);

} // namespace pallet
