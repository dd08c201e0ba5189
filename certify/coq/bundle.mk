# `make` has Coq check the statements of Audit.v, and prints them with what their proofs assume.
# It needs Coq and Bignums (on Debian: coq, libcoq-bignums), and writes only to a temporary folder.
#
# This is a convenience, and no defence against a dishonest author. It runs the author's Coq, and
# Coq has had flaws by which a source proves anything. `certify prove` runs none of that code.

# These words load code, write files, change what Coq prints or relax its checks. The list catches
# slips. `Require` is allowed only in `From Coq Require`, and the same for Bignums and Certify.
FORBIDDEN := ML|Load|Require|Register|Cd|Redirect|Extract|Write|Dump|Profile|Print|Checking
FORBIDDEN := $(FORBIDDEN)|Directory|bypass_check([^_]|$$)

define script
set -eu
export LC_ALL=C
refuse() { echo "NOT PROVED: $1"; exit 1; }
show() { tail -n 20 "$1" | tr -cd '[:print:]\n' | sed 's/^/  | /' >&2; }
finds() { grep -a "$@" >found.txt || test $? != 1; }  # a search that fails counts as a find
compile() {
  $coqc -q -noglob -w -all -native-compiler no -Q . Certify "$1" </dev/null >coq.log 2>&1 && return
  show coq.log
  refuse "Coq does not accept $1."
}
coqc=coqc
command -v coqc >/dev/null || coqc="rocq compile"
version=$($coqc -print-version) || refuse "Coq is not installed, or does not run."
version=${version%% *}
echo "Coq $version"

# Only sources are copied, to an empty folder, so nothing that came compiled is used.
bundle=$(pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 1' HUP INT TERM
cd "$work"
for file in Statements.v Audit.v allowed-axioms.txt modules.txt; do
  cat "$bundle/$file" >"$file"
done
if finds -vxE '[A-Za-z0-9]+/[A-Za-z0-9_]+\.v' modules.txt; then
  refuse "modules.txt has a line that is not FOLDER/NAME.v."
fi
for file in $(cat modules.txt); do
  mkdir -p "${file%/*}"
  cat "$bundle/$file" >"$file"
  sed -E 's/^From (Coq|Bignums|Certify) Require//' "$file" >source.txt
  if finds -E "$FORBIDDEN" source.txt; then
    show found.txt
    refuse "$file has a forbidden word."
  fi
done

for file in Statements.v $(cat modules.txt); do
  echo "Compiling $file"
  compile "$file"
done

# Coq prints short names, so ask it also for everything that an allowed name could stand for.
sed 's/.*/Redirect "origin-&" Locate Term &./' allowed-axioms.txt >>Audit.v
rm -f ./*.out
compile Audit.v
if finds -h 'Certify\.' origin-*.out; then
  show found.txt
  refuse "a file of this bundle defines a name of allowed-axioms.txt."
fi
test -s assumptions.out
sed -e '/^Axioms:$/d' -e '/^Closed under the global context$/d' -e 's/ .*//' -e '/^$/d' \
  assumptions.out >assumed.txt
if finds -vxFf allowed-axioms.txt assumed.txt; then
  show found.txt
  refuse "allowed-axioms.txt does not list the assumptions above."
fi

echo
for file in ./*_claims.out; do cat "$file"; echo; done
echo "The proofs assume these, from Coq's standard library:"
sort assumed.txt | xargs | fold -s -w 96 | sed 's/^/    /'
if grep -q ' : table)' Audit.v; then
  echo "given_R and given_W stand for tables in Certificates/. make cannot tell that they are the"
  echo "author's matrices, or those of the certificate. certify prove reads them from the latter."
fi
echo "make has not compared the statements with the certificates or the report: that is for you."
echo "Proved by Coq $version, from the allowed assumptions alone, if the author is honest."
echo "make is no defence against a dishonest author, whose sources could use a flaw in Coq."
echo "To run none of them, use your own copy of certify: certify prove certificates"
endef

export FORBIDDEN
export SCRIPT := $(value script)
.PHONY: all
all:
	@sh -c "$$SCRIPT"

# Without this, make would replace this file by a newer GNUmakefile.sh or the like.
GNUmakefile: ;
