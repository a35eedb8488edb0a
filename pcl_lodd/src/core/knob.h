#pragma once
#include <cstdlib>
#include <cstdio>
inline float knob(const char* n, float d) { const char* v = getenv(n); return v ? atof(v) : d; }
