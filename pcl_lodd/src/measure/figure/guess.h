#pragma once

#include "measure/primitive/initial_guess.h"

namespace pcl::lodd::detail {
using Figure = Primitive;
}
