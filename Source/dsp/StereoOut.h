#pragma once

namespace pallet {

struct StereoOut {
    float *left = nullptr, *right = nullptr;
};

} // namespace pallet
