# shellcheck shell=bash
# The part of ./dev that gets the packages of cmake/packages.txt.

keyring=/usr/share/keyrings/debian-archive-keyring.gpg

packages_of() { (IFS='|' && sed -nE "s/^($*)://p" cmake/packages.txt); }
release_name() { sed -n s/^VERSION_CODENAME=//p /etc/os-release 2>/dev/null; }
is_debian_12() { [[ $(release_name) == bookworm ]]; }
is_installed() { [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

# Prints those of the packages that apt's sources have.
available() { apt-cache madison "$@" 2>/dev/null | awk '/Packages$/ && !seen[$1]++ { print $1 }'; }

as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# Installs what is missing. Debian 12 has every package; elsewhere it names those it cannot find.
install_groups() {
  local missing=() found=() lacking=() package
  for package in $(packages_of "$@"); do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  if is_debian_12; then
    as_root apt-get update -qq
    found=("${missing[@]}")
  elif command -v apt-get >/dev/null; then
    # A system that has never fetched its lists knows of no source for dpkg.
    if [[ -n $(available "${missing[@]}") || -z $(available dpkg) ]]; then as_root apt-get update -qq; fi
    mapfile -t found < <(available "${missing[@]}")
  fi
  for package in "${missing[@]}"; do
    [[ " ${found[*]} " == *" $package "* ]] || lacking+=("$package")
  done
  ((${#lacking[@]} == 0)) || echo "Going on without these Debian packages, which cannot be found here: ${lacking[*]}" >&2
  ((${#found[@]})) || return 0
  echo "Installing ${found[*]}" >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${found[@]}"
}

debian_mirror() {
  # shellcheck disable=SC2016 # These are apt's variables.
  apt-get indextargets --no-release-info --format '$(RELEASE) $(REPO_URI)' |
    awk '$1 ~ /^(bookworm|trixie|(old)*stable)$/ && $2 ~ /\/debian\/?$|^mirror/ && !seen++ { print $2 }' |
    grep . || { echo "No apt source is a Debian mirror. Add one." >&2 && return 1; }
}

# unpack FOLDER RELEASE ARCHITECTURE APT-WORDS...
# Unpacks what an apt-get command fetches, and installs nothing. The packages come from the system's
# own mirror, through lists of their own.
unpack() (
  local target=$PWD/$1 release=$2 architecture=$3 mirror work deb
  shift 3
  mirror=$(debian_mirror) || return
  echo "Unpacking packages into $target" >&2
  mkdir -p "${target%/*}"
  work=$(mktemp -d "$target.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  cd "$work" || return
  mkdir -p lists/partial none root/usr/lib
  ln -s usr/lib root/lib
  touch status
  local kind=deb
  [[ $1 != source ]] || kind="deb-src"
  echo "$kind [signed-by=$keyring] $mirror $release main" >sources.list
  local own=(-qq -o "Dir::Etc::SourceList=$work/sources.list" -o "Dir::Etc::SourceParts=$work/none"
    -o "Dir::State::Lists=$work/lists" -o "Dir::State::status=$work/status" -o "Dir::Cache=$work"
    -o "Dir::Cache::Archives=$work" -o "APT::Architecture=$architecture"
    -o "APT::Architectures=$architecture" -o Acquire::Languages=none -o Acquire::Retries=3
    -o APT::Default-Release= -o "APT::Sandbox::User=$(id -un)")
  apt-get "${own[@]}" --error-on=any update
  if [[ $kind == deb-src ]]; then
    (cd root && apt-get "${own[@]}" "$@")
  else
    apt-get "${own[@]}" "$@"
    for deb in *.deb; do dpkg-deb --fsys-tarfile "$deb" | tar -x --keep-directory-symlink -C root; done
  fi
  mv root "$target"
)

# Debian 12 has no LASzip, and Debian 13's needs nothing newer than Debian 12 has.
laszip() {
  [[ ! -e /usr/include/laszip/laszip_api.h && ! -d build/laszip ]] || return 0
  if is_debian_12; then
    unpack build/laszip trixie "$(dpkg --print-architecture)" download liblaszip8 liblaszip-api8 liblaszip-dev
  else
    install_groups laz
  fi
}
