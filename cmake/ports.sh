# shellcheck shell=bash
# The part of ./dev that builds and tests for other systems, compilers and processors.

# Runs a job of ./dev on Debian 13, which sees the checkout with a build folder of its own. The
# mounts are private to the job, so removing build/ can never follow them.
debian13() {
  local folder=$PWD/build/ports/debian13 mirror
  if [[ ! -e $folder/ready ]]; then
    install_groups debian13
    mirror=$(debian_mirror)
    mkdir -p "$folder/build"
    as_root rm -rf "$folder/root"
    as_root unshare --mount debootstrap --variant=minbase --keyring="${keyring:?}" trixie "$folder/root" "$mirror"
    as_root cp /etc/hosts "$folder/root/etc/hosts"
    echo force-unsafe-io | as_root tee "$folder/root/etc/dpkg/dpkg.cfg.d/unsafe-io" >/dev/null
    touch "$folder/ready"
  fi
  # shellcheck disable=SC2016 # The inner shell expands these.
  as_root unshare --mount bash -ec '
    root=$1/root
    mkdir -p "$root/src"
    mount --bind . "$root/src"
    mount --bind "$1/build" "$root/src/build"
    for system in dev proc sys; do mount --rbind "/$system" "$root/$system"; done
    exec chroot "$root" env -u DISPLAY -u TMPDIR HOME=/root LANG=C.UTF-8 /src/dev "${@:2}"' debian13 "$folder" "$@"
}

aarch64_libraries() {
  [[ ! -d build/ports/aarch64-root ]] || return 0
  local libraries
  mapfile -t libraries < <(packages_of build gtest | grep -oE '\S+-dev\b')
  unpack build/ports/aarch64-root "$(release_name)" arm64 \
    install --download-only --no-install-recommends libgomp1 "${libraries[@]}"
}

# label_samples FOLDER [EMULATOR...] writes what that build detects in the samples to its results/.
label_samples() {
  local folder=$1 sample
  shift
  mkdir -p "$folder/results"
  for sample in vase.ply board.pcd blobs.csv; do
    "$@" "$folder/bin/pcl_lodd" detect "data/$sample" -o "$folder/results/$sample.csv" >/dev/null
  done
}

# port PRESET FOLDER [EMULATOR...] builds the command and the C++ tests, and runs both.
port() {
  local preset=$1 folder=$2
  shift 2
  install_groups build gtest
  configure "$preset" -DPCL_LODD_WERROR=ON
  cmake --build "$folder" -j "$(jobs_at_once)" --target pcl_lodd_cli pcl_lodd_tests
  "$@" "$folder/bin/pcl_lodd_tests" --gtest_brief=1
  label_samples "$folder" "$@"
}

# Builds and tests in environment.yml, with no root. Another Eigen may round differently, so
# the results are not compared bit for bit.
conda_port() {
  local folder=$PWD/build/ports/conda tool
  tool=$(type -P micromamba mamba conda | head -n 1) || true
  [[ -n $tool ]] || { echo "The conda port needs micromamba, mamba or conda." >&2 && return 1; }
  [[ -d $folder/env/conda-meta ]] || "$tool" env create -y -q -p "$folder/env" -f environment.yml
  local inside=("$tool" run -p "$folder/env")
  "${inside[@]}" cmake --preset conda -B "$folder" -DPCL_LODD_TESTS=ON --log-level=WARNING \
    -DCMAKE_CXX_FLAGS_RELEASE="-O1 -DNDEBUG"
  "${inside[@]}" cmake --build "$folder" -j "$(jobs_at_once)" \
    --target pcl_lodd_cli pcl_lodd_viewer pcl_lodd_python pcl_lodd_tests
  "${inside[@]}" "$folder/bin/pcl_lodd_tests" --gtest_brief=1
  "${inside[@]}" ctest --test-dir "$folder" --output-on-failure -R '^test_(cli|face_outputs|gates|measuring|python|viewer)$'
  "${inside[@]}" cmake --install "$folder" >/dev/null
  "${inside[@]}" pcl_lodd detect data/tiles/ne.laz --loops "$folder/gaps.gpkg"
  "${inside[@]}" python -c 'import pcl_lodd as p; print(p.detect(p.read("data/tiles/ne.laz")).view)'
}

# Debian has no MinGW builds of Qhull, pugixml and GoogleTest, so their source packages are built.
windows_libraries() {
  local root=$PWD/build/ports/windows-root sources=build/ports/windows-sources
  [[ ! -e $root/ready ]] || return 0
  [[ -d $sources ]] || unpack $sources "$(release_name)" amd64 source qhull pugixml
  mkdir -p "$root"/usr/{include,lib/cmake,share/cmake}
  ln -sfn -t "$root/usr/include" /usr/include/{boost,eigen3,nlohmann}
  # These find their headers from their own places.
  cp -r /usr/share/eigen3 "$root/usr/share"
  cp -r /usr/share/cmake/nlohmann_json "$root/usr/share/cmake"
  cp -r /usr/lib/*/cmake/{Boost,boost_headers}-[0-9]* "$root/usr/lib/cmake"
  ln -sfn usr/include "$root/include"
  local source
  for source in "$sources"/{qhull,pugixml}-*/ /usr/src/googletest; do
    cmake -S "$source" -B "$root/work" -G Ninja --toolchain "$PWD/cmake/windows.cmake" --log-level=ERROR \
      -Wno-dev -DCMAKE_BUILD_TYPE=None -DCMAKE_INSTALL_PREFIX="$root/usr" -DBUILD_SHARED_LIBS=OFF
    cmake --build "$root/work" --target install >/dev/null
    rm -rf "$root/work"
  done
  cp "$root/usr/lib/pkgconfig"/qhull{static,}_r.pc
  touch "$root/ready"
}

windows_port() {
  local folder=$PWD/build/ports/windows
  install_groups build windows
  windows_libraries
  configure windows
  cmake --build "$folder" -j "$(jobs_at_once)" --target pcl_lodd_tests
  local runtime
  runtime=$(dirname "$(x86_64-w64-mingw32-g++-posix -print-libgcc-file-name)")
  WINEPREFIX=$folder/wine WINEPATH="$runtime;/usr/x86_64-w64-mingw32/lib" WINEDEBUG=-all,err+module \
    WINEDLLOVERRIDES="mscoree,mshtml=" wine "$folder/bin/pcl_lodd_tests.exe" --gtest_brief=1
}

ports() {
  local name folder
  (($#)) || set -- minimal clang aarch64 debian13 conda windows
  for name; do
    if [[ $name == conda || $name == windows ]]; then
      "${name}_port"
      continue
    fi
    install_groups "${everything[@]:?}"
    build test pcl_lodd_cli
    label_samples build
    folder=build/ports/$name
    install_groups "$name"
    case $name in
      minimal | clang) port "$name" "$folder" ;;
      aarch64)
        aarch64_libraries
        port "$name" "$folder" qemu-aarch64 -L "$folder-root"
        ;;
      debian13)
        debian13 port test build
        folder+=/build
        ;;
      *) usage >&2 && exit 2 ;;
    esac
    diff --recursive --brief build/results "$folder/results"
    echo "$name: the tests pass, and the samples get the same scores, classes and loops as in build/"
  done
}
