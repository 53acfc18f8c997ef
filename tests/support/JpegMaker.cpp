#include "support/JpegMaker.h"

#include <cstdio> // which jpeglib.h expects
#include <cstdlib>

#include <jpeglib.h>

namespace pallet::test {

std::string jpegFile(int side, const std::vector<std::uint8_t>& colour, bool progressive) {
    jpeg_error_mgr errors{};
    jpeg_compress_struct state{};
    state.err = jpeg_std_error(&errors);
    jpeg_create_compress(&state);
    unsigned char* bytes = nullptr;
    unsigned long size = 0;
    jpeg_mem_dest(&state, &bytes, &size);
    state.image_width = state.image_height = side;
    state.input_components = static_cast<int>(colour.size());
    state.in_color_space = colour.size() == 1 ? JCS_GRAYSCALE : colour.size() == 3 ? JCS_RGB : JCS_CMYK;
    jpeg_set_defaults(&state);
    if (progressive)
        jpeg_simple_progression(&state);
    jpeg_start_compress(&state, TRUE);
    std::vector<std::uint8_t> row(side * colour.size());
    for (int y = 0; y < side; ++y) {
        for (std::size_t at = 0; at < row.size(); ++at)
            row[at] = y < side / 2 ? colour[at % colour.size()] : 0;
        JSAMPROW start = row.data();
        jpeg_write_scanlines(&state, &start, 1);
    }
    jpeg_finish_compress(&state);
    jpeg_destroy_compress(&state);
    std::string file(bytes, bytes + size);
    std::free(bytes);
    return file;
}

} // namespace pallet::test
