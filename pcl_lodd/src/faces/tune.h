#pragma once
#include <cstdlib>
#include <cstdio>
#include <chrono>
#define TUNE(name, value) ([] { static const float v = std::getenv(#name) ? std::atof(std::getenv(#name)) : (value); return v; }())
inline void tick(const char* what) { static double last = 0; if (!std::getenv("TICK")) return; double now = clock() / 1e3; std::fprintf(stderr, "%s %.0f  ", what, now - last); last = now; }
