/* In place of glibc's: on macOS 64 bits are long long, and so differ in type from size_t and ptrdiff_t. */
#pragma once
#include <bits/types.h>
typedef unsigned char uint8_t;
typedef unsigned short uint16_t;
typedef unsigned uint32_t;
typedef unsigned long long uint64_t;
