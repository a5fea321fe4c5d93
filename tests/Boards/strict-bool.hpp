/* Makes it an error to compare a bool with an integer, of which MSVC warns (C4805) and GCC and Clang do not. */
#include <stdbool.h>
#include <string.h>

struct strict_bool {
    strict_bool() = default;
    strict_bool(bool value);
    operator bool() const;
};

bool operator==(strict_bool, strict_bool);
bool operator!=(strict_bool, strict_bool);
template <class Integer> void operator==(Integer, strict_bool) = delete;
template <class Integer> void operator==(strict_bool, Integer) = delete;
template <class Integer> void operator!=(Integer, strict_bool) = delete;
template <class Integer> void operator!=(strict_bool, Integer) = delete;

#undef bool
#define bool strict_bool
