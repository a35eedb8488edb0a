#include "view/scan_view.h"

namespace pcl::lodd::detail {

std::unique_ptr<ScanView> chooseView(const ViewRequest& request) {
  for (const auto& [name, make] :
       {std::pair(View::sensor, &imageView), std::pair(View::sensor, &rayView),
        std::pair(View::top, &topView), std::pair(View::surface, &surfaceView)}) {
    if (request.asked != View::automatic && request.asked != name) continue;
    if (auto view = make(request, request.asked == name)) return view;
  }
  throw std::invalid_argument("unknown view");
}

}  // namespace pcl::lodd::detail
