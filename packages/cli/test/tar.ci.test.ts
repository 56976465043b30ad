// Command lines of the kinds that Dockerfiles, Makefiles and CI scripts have, beside GNU tar and bsdtar.
import { describe } from "vitest";
import { OLD, sideBySide } from "./side-by-side.ts";

// As Linux keeps user::rw-, user:1:r--, group::r--, group:4321:rwx, mask::rwx and other::---.
const ACL =
  "0x02000000 01000600ffffffff 0200040001000000 04000400ffffffff 08000700e1100000 10000700ffffffff 20000000ffffffff".replaceAll(
    " ",
    "",
  );

const setUp = `
  mkdir -p pkg/{bin,doc/build,build,.git,cache} out
  for name in README bin/tool doc/a.md doc/B.MD doc/build/page build/x.o .git/HEAD cache/blob 'notes~'; do
    echo "$name" > "pkg/$name"
  done
  echo '*.o' > pkg/.gitignore; echo 'Signature: 8a477f597d28d172789f06886806bc55' > pkg/cache/CACHEDIR.TAG
  chmod 775 pkg/bin/tool; ln -s ../README pkg/doc/link; ln pkg/bin/tool pkg/bin/twin
  find pkg -exec touch -h -d @${OLD} {} +; touch -d @${OLD + 86400} pkg/README
  tar --sort=name --owner=ann:1001 --group=crew:1002 -cf a.tar pkg; gzip -nk a.tar; zstd -q a.tar
  tar --sort=name -cf dot.tar -C pkg .
`;

// GNU tar walks in the disk's order unless it is told to sort.
const GNU = {
  name: "tar",
  real: "command tar",
  needs: ["gzip", "xz", "zstd", "pigz", "setfattr"],
  setUp,
  env: { TAR_OPTIONS: "--sort=name" },
};

describe("as GNU tar", () => {
  sideBySide(
    { ...GNU, statuses: { 2: 1 } },
    String.raw`
    # Names
    tar -czf new.tgz --transform 's,^pkg,pkg-1.0,' pkg
    tar -cf new.tar --xform='s|^\./||' --transform 'flags=r;s/\(.*\)\.md$/\U\1\E.txt/' -C pkg ./doc ./bin
    tar -cf new.tar --transform 's,^,top/,S' pkg/doc pkg/bin
    tar -xf a.tar -C out --transform 's/.*\///' --wildcards '*.md' '*/tool'
    tar -xf a.tar -C out --transform 's,(bin|doc)/,&x/,xS;s/o/0/gS' --strip-components=1
    tar -tf a.tar --transform s/pkg/p/ pkg/bin; tar -tf a.tar --show-transformed-names --transform s/pkg/p/ pkg/bin
    cd out; tar -xf ../a.tar.gz --one-top-level pkg/doc; tar -xf ../a.tar --one-top-level=pkg
    tar -xf a.tar --one-top-level=out/v1 --strip-components 1 pkg/doc
    tar -cPf new.tar "$PWD/pkg/bin" -C out ../pkg/README; tar -tPf new.tar
    tar -cf new.tar --exclude="$PWD/pkg/doc" --exclude=../pkg/bin/twin -C out ../pkg/bin "$PWD/pkg/doc"
    # The environment
    export TAR_OPTIONS="--sort=name --exclude '*.md' --owner=0 --group=0"; tar cf new.tar pkg; tar xf a.tar -C out
    TAPE=new.tar tar c pkg/bin; TAPE=a.tar tar t; TAPE=missing tar tf dot.tar
    TAR_OPTIONS=pkg tar tf a.tar || echo refused
    # Patterns
    tar -xf a.tar -C out --strip-components=2 --wildcards --no-anchored 'tool' '*.md'
    tar -tf dot.tar --wildcards '*/README'
    tar -tf a.tar --no-wildcards 'pkg/*'
    tar -tf a.tar --wildcards --no-wildcards-match-slash 'pkg/*/*l*'
    tar -tf a.tar --ignore-case --wildcards '*.md'
    tar -tf a.tar --no-recursion pkg/doc
    tar -cf new.tar --anchored --exclude=build --exclude=pkg/doc pkg
    tar -cf new.tar --exclude=./build --exclude='*/.git' --exclude='*.{md,o}' -C pkg .
    tar -cf new.tar --exclude-vcs --exclude-backups --exclude-caches pkg
    tar -cf new.tar --exclude-vcs-ignores --exclude-caches-all pkg
    echo '*.md' > pkg/doc/.skip; touch -r pkg/README pkg/doc{,/.skip}; tar -cf new.tar --exclude-ignore=.skip --exclude-tag-under=HEAD pkg
    tar -cf new.tar --no-recursion pkg pkg/doc --recursion pkg/bin
    tar -cf new.tar --newer-mtime='2017-07-15' pkg
    command tar -rf a.tar pkg/README; tar -xOf a.tar --occurrence pkg/README; tar -tf a.tar --occurrence=1 --wildcards '*/t*'
    # Lists
    echo '*.o' > x; find pkg -type f -print0 | sort -z | tar -cf new.tar -X x --null --no-recursion -T -
    printf '%s\n' -Cpkg README '-C doc' a.md > list; tar -cf new.tar -T list
    echo README > one; echo a.md > two; tar -cf new.tar -C pkg -T one -C doc -T two
    mkdir @scope; touch ./-x; tar -cf new.tar --mtime=@0 @scope --add-file=-x
    tar -cf new.tar -T /dev/null
    # Metadata
    tar --sort=name --mtime=@1600000000 --owner=0 --group=0 --numeric-owner --pax-option=exthdr.name=%d/PaxHeaders/%f,delete=atime,delete=ctime --posix -cf new.tar pkg
    tar -cf new.tar --owner=root --group=daemon --mode=go=rX,u+rw,a-s --mtime='UTC 2019-01-01' pkg
    tar -cf new.tar --owner=ann:1234 --group=4321 --mode=0600 --mtime=./pkg/README pkg/bin
    tar -cf new.tar --clamp-mtime --mtime='2017-07-14 20:00' pkg
    tar -cf new.tar --hard-dereference --one-file-system --no-xattrs --no-acls --no-selinux -H ustar pkg
    tar -chf new.tar --format=gnu pkg/doc
    truncate -s 1M out/hole; tar -cSf new.tar --mtime=@0 out/hole; test $(wc -c < new.tar) -lt 20000
    tar -xof a.tar -C out --owner=5 --group=5
    setfattr -n user.a -v 1 pkg/README; setfattr -n user.b -v 2 pkg/README; tar --xattrs --xattrs-exclude='*.b' -c pkg/README | tar -x --xattrs-include='*' -C out; getfattr -d out/pkg/README
    setfattr -n system.posix_acl_access -v ${ACL} pkg/README; setfattr -n system.posix_acl_default -v ${ACL} pkg/doc; tar --acls -c pkg | command tar --acls -xC out; getfattr -d -m acl -e hex out/pkg/{README,doc}
    setfattr -n system.posix_acl_access -v ${ACL} pkg/README; mkdir b; command tar --acls -c pkg | tar --acls -xC out; bsdtar -c pkg | tar --acls --xattrs -xC b pkg/README; getfattr -d -m acl -e hex {out,b}/pkg/README
    # Behaviour
    mkdir out/pkg; echo old > out/pkg/README; tar -xf a.tar -C out --overwrite --warning=no-timestamp --delay-directory-restore
    mkdir -p out/pkg/doc; echo old | tee out/pkg/README > out/pkg/doc/a.md; touch -d @5 out/pkg/README; tar -xf a.tar -C out --keep-newer-files pkg/README pkg/doc/a.md
    mkdir -m 700 out/pkg; tar -xf a.tar -C out --no-overwrite-dir; touch out/pkg
    mkdir -p out/pkg/usr; ln -s usr out/pkg/bin; tar -xf a.tar -C out --keep-directory-symlink pkg/bin/tool pkg/bin/twin
    tar -cf new.tar --ignore-failed-read --warning=no-failed-read missing pkg/README 2>&1
    tar -cf new.tar missing pkg/README
    cp a.tar new.tar; tar --delete -f new.tar pkg/doc --wildcards '*.o'
    cp a.tar new.tar; tar --delete -f new.tar pkg/README missing
    tar --delete pkg/doc < a.tar > new.tar
    cp a.tar new.tar; tar -Af new.tar dot.tar
    tar -czf new.tgz --remove-files pkg/doc pkg/README
    tar -cWf new.tar pkg
    tar -df dot.tar -C pkg; echo $?; chmod 600 pkg/README; echo x >> pkg/doc/a.md; echo DOC/B.MD > pkg/doc/B.MD; touch -r pkg/bin pkg/doc/B.MD; tar -df dot.tar -C pkg
    tar -tf a.tar --utc pkg/bin; tar -tvf a.tar --full-time --numeric-owner pkg/doc
    tar -cO --record-size=4K pkg/README | wc -c
    cat a.tar dot.tar | tar -tiBf - --force-local
    tar -cf new.tar --checkpoint=.1 --totals pkg 2>&1 | grep -c '^Total bytes written'
    # Compression
    tar -I 'zstd -19 -T0' -cf new.tzst pkg; tar --use-compress-program=unzstd -xf a.tar.zst -C out
    tar --use-compress-program='pigz -9 -p 2' -cf new.tgz pkg
    XZ_OPT='-1e -T0' tar -cJf new.txz pkg
    `,
  );
});

describe("as GNU tar, with RAFT_TAR_STYLE=gnu", () => {
  sideBySide(
    { ...GNU, env: { ...GNU.env, RAFT_TAR_STYLE: "gnu" } },
    `
    tar xvf a.tar.gz -C out --strip-components=1
    tar tvf a.tar; tar xvvf a.tar -C out
    tar cvf new.tar --transform s/pkg/p/ --strip-components=1 "$PWD/pkg/doc"
    tar cvvf - pkg/bin 2>&1 > new.tar; tar xvOf a.tar pkg/README 2> names
    tar cvf new.tar --index-file=index --show-transformed-names --transform s/pkg/p/ pkg/doc
    tar chof new.tar pkg/doc
    echo pkg/README > list; tar -cf new.tar pkg/bin -T list -C pkg doc
    mkdir out/pkg; echo old > out/pkg/README; tar -xkf a.tar -C out pkg/README pkg/bin
    tar -xf missing.tar; echo $?; tar -tf a.tar missing; echo $?; tar -cf new.tar missing pkg/README
    `,
  );
});

describe("as bsdtar", () => {
  sideBySide(
    { name: "tar", real: "bsdtar", needs: [...GNU.needs, "unzip"], setUp },
    String.raw`
    tar -cnvf new.tar -s '/^pkg/pkg-1.0/' pkg pkg/README pkg/bin/tool pkg/bin/twin 2>&1
    tar -xf a.tar -C out -s '|^pkg/||'
    tar -xf a.tar -C out -s '/\(.*\)\.md/\1-~/p' -s '/README/INDEX/S' pkg/doc pkg/README 2>&1
    tar -cf new.tar --uid 0 --gid 12 --uname '' --gname staff pkg/README
    tar -cf new.tar --uid 1 --gname wheel --no-mac-metadata --no-fflags --no-xattrs pkg/README
    tar -xf a.tar -C out --uid 7 --gid 8
    tar -cof new.tar pkg/README
    tar -czf new.tgz --options gzip:compression-level=9,gzip:!timestamp pkg/README
    tar -cf z --format zip --passphrase pw --options zip:encryption=zipcrypt pkg/README; unzip -pP no z; unzip -pP pw z; rm z
    command tar -rf a.tar pkg/README; tar -xqOf a.tar pkg/README
    `,
  );
});
