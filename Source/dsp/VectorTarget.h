#pragma once

#include <string>

namespace pallet {

/// The instruction set that Highway chose for this processor, such as "AVX2".
std::string vectorTargetName();

/// PALLET_VECTORS names the best that it may choose. Throws an Error if that name is unknown, and so ignored.
void checkVectorCap();

/// While one lives, this thread treats denormal numbers as zero, so that a dying sound costs no more than a
/// loud one.
class FlushDenormals {
public:
    FlushDenormals();
    ~FlushDenormals();
    FlushDenormals(const FlushDenormals&) = delete;
    FlushDenormals& operator=(const FlushDenormals&) = delete;

private:
    unsigned long long saved = 0;
};

} // namespace pallet
