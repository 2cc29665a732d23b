#!/bin/bash
# Lets this machine's python3 import the package that install.sh has copied under a prefix.
# Usage: link-python.sh PREFIX
set -euo pipefail

prefix=${1:?usage: link-python.sh PREFIX}
prefix=$(realpath -- "${prefix/#\~\//$HOME/}")
package=$prefix/share/spintop/python
if ! command -v python3 >/dev/null; then
    echo "There is no python3 here. For the Python package, run: pip install '$package'"
    exit 0
fi

# A folder under the prefix that Python searches anyway, as for ~/.local, /usr/local or an environment; else the usual one.
{ read -r folder && read -r searched; } < <(python3 - "$prefix" <<'END'
import site, sys
own = [path for path in [site.getusersitepackages(), *site.getsitepackages()] if path.startswith(f"{sys.argv[1]}/lib")]
print(own[0] if own else "{}/lib/python{}.{}/site-packages".format(sys.argv[1], *sys.version_info), bool(own), sep="\n")
END
)
mkdir -p -- "$folder"
rm -rf -- "$folder/spintop"
ln -sr -- "$package/spintop" "$folder/spintop"
[[ $searched == True ]] || echo "For 'import spintop', add $folder to PYTHONPATH, or run: pip install '$package'"
