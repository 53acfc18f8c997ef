/* In place of glibc's: on macOS 64 bits are long long, and so differ in type from size_t and ptrdiff_t. */
#pragma once
#include <bits/types.h>
typedef signed char int8_t;
typedef short int16_t;
typedef int int32_t;
typedef long long int64_t;
