"""usage: workbook_seeds.py ZIPPED_FOLDER UNZIPPED_FOLDER. Writes the seeds of the targets `workbook` and `sheets`."""

import sys
import zipfile
from pathlib import Path


def texts(*cells: str) -> str:
    return "".join(f'<c t="str"><v>{cell}</v></c>' for cell in cells)


def sheet(*rows: str) -> str:
    merged = '<mergeCells><mergeCell ref="C2:C3"/><mergeCell ref="E3:G3"/></mergeCells>'
    return f"<worksheet><sheetData>{''.join(rows)}</sheetData>{merged}</worksheet>"


# In the order, and under the names, that readers.cpp expects.
PARTS = {
    "_rels/.rels": '<R><Relationship Id="1" Type="x/officeDocument" Target="/w"/></R>',
    "_rels/w.rels": '<R><Relationship Id="a" Type="worksheet" Target="a"/><Relationship Id="b" Type="worksheet" '
    'Target="./%62"/><Relationship Id="t" Type="sharedStrings" Target="t"/>'
    '<Relationship Id="s" Type="styles" Target="s"/></R>',
    "w": '<workbook><workbookPr date1904="1"/><sheets><sheet name="Links" r:id="a"/><sheet name="x" r:id="b"/>'
    '</sheets><calcPr fullCalcOnLoad="1"/></workbook>',
    "t": '<sst><si><t>A_x000D_"</t></si><si><r><t>-B</t></r><r><t>_xD83D__xDE00_</t></r><rPh><t>b</t></rPh></si></sst>',
    "s": '<s><numFmts><numFmt numFmtId="164" formatCode="00\\-000"/><numFmt numFmtId="165" '
    'formatCode="[$-1]yy&quot;x&quot;_ [h]:mm;@"/></numFmts><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="165"/>'
    '<xf numFmtId="21"/></cellXfs></s>',
    "a": sheet(
        f"<row>{texts('from', 'to', 'fixed_cost', 'unit_cost', 'id', 'a', 'b')}</row>",
        '<row r="3" hidden="1"><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c><f>1+1</f><v>2.5E1</v></c><c><v>1</v></c>'
        '<c s="1"><v>7</v></c><c r="F3"><f t="array" ref="F3:G4">A1</f><v>0</v></c></row>',
        '<row><c t="inlineStr"><is><t>C</t></is></c><c t="b"><v>1</v></c><c><v>0</v></c><c><v>0.1</v></c>'
        '<c s="2"><v>45000.5</v></c><c s="3"><v>0.3</v></c><c t="d"><v>2027-03-01T08:00:00Z</v></c></row>',
    ),
    "b": sheet(
        f"<row>{texts('origin', 'destination', 'demand')}</row><row>{texts('C', 'TRUE', '2')}</row>",
        f'<row>{texts("C", "C")}</row><row>{texts("Summe")}<c t="e"><v>#N/A</v></c><c><f>X</f><v>4</v></c></row>',
    ),
    "_rels/b.rels": '<R><Relationship Id="p" Type="table" Target="p"/></R>',
    "p": '<table ref="A1:C4" totalsRowCount="1"/>',
}

if __name__ == "__main__":
    zipped, unzipped = map(Path, sys.argv[1:])
    (unzipped / "seed").write_text("\f".join(PARTS.values()))
    for name, method in (("stored", zipfile.ZIP_STORED), ("deflated", zipfile.ZIP_DEFLATED)):
        with zipfile.ZipFile(zipped / name, "w", method) as archive:
            for part, text in PARTS.items():
                archive.writestr(part, text)
