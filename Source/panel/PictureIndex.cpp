#include "panel/PictureIndex.h"

#include "base/Limits.h"
#include "base/Numbers.h"
#include "base/Text.h"

namespace pallet {

int PictureIndex::add(const std::string& file, const std::string& mask, const StockPicture& standIn) {
    const auto [entry, isNew] = known.try_emplace({file, mask, standIn}, countOf(panels.pictures));
    if (!isNew)
        return entry->second;
    Picture& picture = panels.pictures.emplace_back(Picture{.stock = standIn});
    std::tie(picture.width, picture.height) = standIn.size();
    if (file.empty())
        return entry->second;
    try {
        const auto [width, height] = measurePicture(*panels.open(file), file);
        if (const std::uint64_t bytes = std::uint64_t{4} * width * height;
            decodedBytes + bytes <= limits::allPicturesBytes)
            decodedBytes += bytes;
        else
            throw Error(file,
                        "takes the pictures past the limit of " + formatBytes(limits::allPicturesBytes));
        picture = {file, {}, standIn, width, height};
        if (!mask.empty() && measurePicture(*panels.open(mask), mask) != std::pair(width, height))
            throw Error(mask, "is not the size of the picture that it masks");
        picture.mask = mask;
    } catch (const Error& fault) {
        picture.meant = !picture.file.empty();
        warnings.add(fault.what() + std::string(picture.file.empty() ? "; a stand-in is drawn"
                                                                     : "; the mask is left out"),
                     "picture");
    }
    return entry->second;
}

} // namespace pallet
