// Command lines of the kinds that scripts have, beside Info-ZIP's unzip.
import { describe } from "vitest";
import { OLD, sideBySide } from "./side-by-side.ts";

const setUp = `
  mkdir -p app/{bin,doc,empty} out
  seq 1000 > app/README; echo run > app/bin/tool; printf 'a\\r\\nb\\r\\n' > app/doc/DOS.TXT; : > 'app/doc/no thing'
  chmod 775 app/bin/tool; ln -s README app/link
  find app -exec touch -h -d @${OLD} {} +
  find app | sort | zip -qy a.zip -@; echo 'A comment' | zip -qz a.zip
  zip -q9 b.zip app/README app/bin/tool; zip -qP secret locked.zip app/README app/bin/tool
  (cd out; zip -q ../up.zip ../app/bin/tool); zip -qk dos.zip app/doc/DOS.TXT
  zip -q0 bad.zip app/README app/bin/tool; printf x | dd of=bad.zip bs=1 seek=500 conv=notrunc status=none
  mkdir -p old/app/bin; echo old | tee old/app/README > old/app/bin/tool; touch -d @5 old/app/README
`;

const INFO_ZIP = { name: "unzip", real: "command unzip", needs: ["zip", "unzip"], setUp };

describe("as Info-ZIP's unzip", () => {
  sideBySide(
    INFO_ZIP,
    String.raw`
    cd out; unzip ../a.zip
    unzip -q a -d out/made
    umask 077; unzip -qqo a.zip -dout/
    unzip -j a.zip '*/tool' '*.TXT' -d out
    unzip a.zip 'app/*' -x '*/doc/*' app/link -d out
    unzip -C -d out a.zip '*readme' missing 2>&1
    unzip -q a.zip app/doc -d out -x nothing 2>&1
    unzip -W -l a.zip 'app/*'
    unzip -l a.zip; unzip -qql b.zip; unzip -l a.zip missing
    unzip -v a.zip; unzip -lv b.zip; unzip -vq locked.zip
    unzip -t a.zip; unzip -tq b.zip; unzip -tq a.zip '*/tool'
    unzip -tq bad.zip | tail -1
    unzip -z a.zip
    unzip -p a.zip app/bin/tool app/link; unzip -c b.zip '*/tool'
    unzip -p a.zip missing
    unzip -Z1 a.zip; unzip -Z -1 a.zip '*/doc/*'
    unzip -Z a.zip; unzip -Zl b.zip; unzip -Zt a.zip; unzip -ZT dos.zip
    unzip -o b.zip -d old
    unzip -n a.zip -d old
    unzip -uo a.zip -d old
    unzip -fo a.zip -d old
    unzip b.zip -d old 2> asked
    printf 'n\ny\n' | unzip b.zip -d old 2> asked; rm asked
    echo A | unzip b.zip -d old 2> asked
    yes | unzip -q b.zip -d old 2> /dev/null; echo ${"$"}{PIPESTATUS[1]}
    unzip -P secret locked.zip -d out
    unzip -qP wrong locked.zip -d out
    unzip -aq a.zip -d out; unzip -L dos.zip -d out
    chown 7:8 app/README; chmod 4755 app/README; zip -q ids.zip app/README; unzip -qXKb ids.zip -d out; unzip -qD ids.zip -d out/plain; rm ids.zip; unzip -Zm b.zip; unzip -Z2h b.zip
    unzip -qDD a.zip -d out
    unzip up.zip -d out | tail -1; echo $?; unzip -qo up.zip -d out
    unzip -qo '[ab].zip' -d out 2>&1
    UNZIP=-qq unzip b.zip -d out
    ZIPINFO=-1 unzip -Z a.zip; ZIPINFOOPT=-1 unzip -Zl b.zip; ZIPINFO=-1 unzip -qql b.zip
    unzip missing; echo $?; unzip -q app/README; echo $?; head -c 900 a.zip > cut.zip; unzip -q cut.zip -d out
    echo program > b; unzip -qql b; unzip -q b -d b/below
    unzip -Y a.zip > /dev/null
    `,
  );
});
