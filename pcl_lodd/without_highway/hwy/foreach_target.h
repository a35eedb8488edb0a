// Without Highway a kernel has one target, so its file is not included again.
#pragma once
