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
  unpack build/ports/aarch64-root "$(sed -n s/^VERSION_CODENAME=//p /etc/os-release)" arm64 \
    install --download-only --no-install-recommends libgomp1 "${libraries[@]}"
}

# Builds the preset of that name, runs the C++ tests, and labels the samples into results/.
port() {
  local name=$1 folder=build/ports/$1 emulator=() sample
  install_groups build gtest "$name"
  if [[ $name == aarch64 ]]; then
    aarch64_libraries
    emulator=(qemu-aarch64 -L build/ports/aarch64-root)
  fi
  cmake --preset "$name" --log-level=WARNING
  cmake --build "$folder" -j "$(jobs_at_once)" --target pcl_lodd_tests pcl_lodd_cli
  ctest --test-dir "$folder" -j "$(jobs_at_once)" --output-on-failure --no-tests=error -E UnderSanitizers
  mkdir -p "$folder/results"
  for sample in vase.ply board.pcd blobs.csv; do
    "${emulator[@]}" "$folder/bin/pcl_lodd" detect "data/$sample" -o "$folder/results/$sample.csv" >/dev/null
  done
}

ports() {
  local name results
  (($#)) || set -- minimal clang aarch64 debian13
  port native
  for name; do
    if [[ $name == debian13 ]]; then
      debian13 ports native
      results=build/ports/debian13/build/ports/native/results
    else
      [[ $name != native ]] || continue
      port "$name"
      results=build/ports/$name/results
    fi
    diff --recursive --brief build/ports/native/results "$results"
    echo "$name: the tests pass, and the samples get the same scores, classes and loops as natively"
  done
}
