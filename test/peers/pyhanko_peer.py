"""pyHanko's library at work on many files in one process.

verify ROOT FILE...        prints, as JSON, what it says of each file's signatures (ROOT may be "-")
long-term ROOT FILE...     the same, by the validation data in each file alone
sign KEY CERT DIR FILE...  signs each file into DIR
stamp KEY CERT DIR FILE... the same, after filling the field Remark, and with a stamp across the top left
again KEY CERT JOBS        signs with a stamp, by a list of jobs as SignAgain.java takes it
"""
import asyncio
import json
import logging
import sys
from pathlib import Path

from pyhanko.keys import load_cert_from_pemder
from pyhanko.pdf_utils.form_tools import populate_static_text_field
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.pdf_utils.text import TextBoxStyle
from pyhanko.sign import fields, signers, validation
from pyhanko.sign.diff_analysis import DEFAULT_DIFF_POLICY
from pyhanko_certvalidator import ValidationContext

logging.disable(logging.CRITICAL)


async def judge(reader, signature, roots, long_term):
    if long_term:
        store = validation.DocumentSecurityStore.read_dss(reader)
        context = store.as_validation_context({"trust_roots": roots, "revocation_mode": "hard-fail"})
    else:
        context = ValidationContext(trust_roots=roots)
    if signature.sig_object_type == "/DocTimeStamp":
        status = await validation.async_validate_pdf_timestamp(signature, context)
    else:
        status = await validation.async_validate_pdf_signature(signature, context, context)
    timestamp = getattr(status, "timestamp_validity", None)
    return {
        "field": signature.field_name,
        "accepted": bool(status.intact and status.valid and status.trusted),
        "timestamped": bool(timestamp and timestamp.trusted),
        "certifies": signature.docmdp_level and signature.docmdp_level.value,
        "allowed": status.docmdp_ok,
    }


def changes(signature):
    # The parts of compute_integrity_info that need no digest, since pyHanko knows no GOST.
    signature.coverage = signature.evaluate_signature_coverage()
    result = signature.evaluate_modifications(DEFAULT_DIFF_POLICY)
    if isinstance(result, Exception):
        return {"changes": "SUSPICIOUS", "why": str(result)[:300]}
    return {"changes": result.modification_level.name}


async def verify(path, roots, long_term):
    with open(path, "rb") as file:
        reader = PdfFileReader(file, strict=False)
        if reader.encrypted:
            reader.decrypt("")
        return [
            {"field": one.field_name, **changes(one), **(await judge(reader, one, roots, long_term) if roots else {})}
            for one in reader.embedded_signatures
        ]


async def verify_all(root, paths, long_term):
    roots = [] if root == "-" else [load_cert_from_pemder(root)]
    results = []
    for path in paths:
        try:
            results.append(await verify(path, roots, long_term))
        except Exception as error:
            results.append([{"changes": "UNREADABLE", "why": repr(error)[:300]}])
    print(json.dumps(results))


async def sign_all(key, cert, folder, paths):
    details = signers.PdfSignatureMetadata(field_name="Signature1", subfilter=fields.SigSeedSubFilter.PADES)
    signer = signers.PdfSigner(details, signers.SimpleSigner.load(key, cert))
    Path(folder).mkdir()
    for path in paths:
        with open(path, "rb") as source, open(Path(folder, Path(path).name), "w+b") as output:
            await signer.async_sign_pdf(IncrementalPdfFileWriter(source, strict=False), output=output)


def stamp_all(key, cert, folder, paths):
    signer = signers.SimpleSigner.load(key, cert)
    field = fields.SigFieldSpec("Peer", box=(20, 670, 250, 740))
    Path(folder).mkdir()
    for path in paths:
        with open(path, "rb") as source, open(Path(folder, Path(path).name), "w+b") as output:
            writer = IncrementalPdfFileWriter(source)
            populate_static_text_field(writer, "Remark", TextBoxStyle(), "1,200.50 EUR")
            signers.sign_pdf(writer, signers.PdfSignatureMetadata("Peer"), signer, new_field_spec=field, output=output)


def sign_again(key, cert, jobs):
    signer = signers.SimpleSigner.load(key, cert)
    for line in Path(jobs).read_text().splitlines():
        _, path, target, *numbers = line.split("\t")
        x, y, width, height = (round(float(number)) for number in numbers[:4])
        field = fields.SigFieldSpec("Peer", box=(x, y, x + width, y + height))
        try:
            with open(path, "rb") as source:
                writer = IncrementalPdfFileWriter(source, strict=False)
                if writer.prev.encrypted:
                    writer.encrypt("")
                signed = signers.sign_pdf(writer, signers.PdfSignatureMetadata("Peer"), signer, new_field_spec=field)
                Path(target).write_bytes(signed.read())
        except Exception as error:
            print(path, repr(error))


verb, *words = sys.argv[1:]
if verb == "sign":
    asyncio.run(sign_all(*words[:3], words[3:]))
elif verb == "again":
    sign_again(*words)
elif verb == "stamp":
    stamp_all(*words[:3], words[3:])
else:
    asyncio.run(verify_all(words[0], words[1:], verb == "long-term"))
