"""A question bank as QTI 1.2, for Canvas: a quiz that draws one variant from each group.

It holds no slips, since Canvas gives full marks for every numerical answer that a question lists.
"""

import io
import zipfile
from decimal import Decimal
from xml.etree.ElementTree import Element

from ..authoring.problems import TOLERANCE, Kind, Problem
from .bank import Bank, add, code, decimal, label, margin, question, title, working, written, xml

_DECIMALS = 4  # Canvas rounds what a student types to so many


def file(bank: Bank) -> bytes:
    """The zip to import."""
    ident, name = f"relibook_{code(bank)}", title(bank)
    questions, settings = f"{ident}/{ident}.xml", f"{ident}/assessment_meta.xml"
    parts = {
        "imsmanifest.xml": _manifest(ident, questions, settings),
        questions: _questions(ident, name, bank),
        settings: _settings(ident, name, len(bank)),
    }
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for path, root in parts.items():
            entry = zipfile.ZipInfo(path)  # its date is fixed, so the bytes are too
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            archive.writestr(entry, xml(root), zipfile.ZIP_DEFLATED)
    return data.getvalue()


def factor(problem: Problem) -> int:
    """The power of 1000 by which the answer is multiplied, so that Canvas keeps three digits."""
    answer, result = abs(decimal(problem.answer)), 1
    while answer and (answer * result).adjusted() < 2 - _DECIMALS:
        result *= 1000
    return result


def _manifest(ident: str, questions: str, settings: str) -> Element:
    space = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
    root = Element("manifest", identifier=f"{ident}_manifest", xmlns=space)
    about = add(root, "metadata")
    add(about, "schema", "IMS Content")
    add(about, "schemaversion", "1.1.3")
    add(root, "organizations")
    resources = add(root, "resources")
    quiz = add(resources, "resource", identifier=ident, type="imsqti_xmlv1p2")
    add(quiz, "file", href=questions)
    add(quiz, "dependency", identifierref=f"{ident}_settings")
    content = "associatedcontent/imscc_xmlv1p1/learning-application-resource"
    extra = add(resources, "resource", identifier=f"{ident}_settings", type=content, href=settings)
    add(extra, "file", href=settings)
    return root


def _settings(ident: str, name: str, points: int) -> Element:
    root = Element("quiz", identifier=ident, xmlns="http://canvas.instructure.com/xsd/cccv1p0")
    add(root, "title", name)
    add(root, "quiz_type", "assignment")
    add(root, "points_possible", str(points))
    add(root, "allowed_attempts", "1")
    add(root, "available", "false")  # until the lecturer publishes it
    return root


def _questions(ident: str, name: str, bank: Bank) -> Element:
    root = Element("questestinterop", xmlns="http://www.imsglobal.org/xsd/ims_qtiasiv1p2")
    quiz = add(add(root, "assessment", ident=ident, title=name), "section", ident="root_section")
    for k, (kind, problems) in enumerate(bank, 1):
        group = add(quiz, "section", ident=f"{ident}_{k}", title=label(kind))
        selection = add(group, "selection_ordering/selection")
        add(selection, "selection_number", "1")
        add(selection, "selection_extension/points_per_item", "1")
        for i, problem in enumerate(problems, 1):
            item = add(group, "item", ident=f"{ident}_{k}_{i}", title=f"{label(kind)} {i}")
            _fill(item, kind, problem)
    return root


def _fill(item: Element, kind: Kind, problem: Problem) -> None:
    about, times = add(item, "itemmetadata/qtimetadata"), factor(problem)
    for key, entry in {"question_type": "numerical_question", "points_possible": "1"}.items():
        field = add(about, "qtimetadatafield")
        add(field, "fieldlabel", key)
        add(field, "fieldentry", entry)

    shown = add(item, "presentation")
    add(shown, "material/mattext", question(kind, problem, times), texttype="text/html")
    box = add(shown, "response_str", ident="response1", rcardinality="Single")
    add(add(box, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")

    marking = add(item, "resprocessing")
    add(
        marking, "outcomes/decvar", varname="SCORE", vartype="Decimal", minvalue="0", maxvalue="100"
    )
    always = add(marking, "respcondition", **{"continue": "Yes"})
    add(always, "conditionvar/other")
    add(always, "displayfeedback", feedbacktype="Response", linkrefid="general_fb")
    right = add(marking, "respcondition", **{"continue": "No"})
    answer = decimal(problem.answer) * times
    either = add(right, "conditionvar/or")
    add(either, "varequal", written(answer), respident="response1")
    between = add(either, "and")
    add(between, "vargte", written(answer - _margin(answer)), respident="response1")
    add(between, "varlte", written(answer + _margin(answer)), respident="response1")
    add(right, "setvar", "100", action="Set", varname="SCORE")

    feedback = add(item, "itemfeedback", ident="general_fb")
    add(feedback, "flow_mat/material/mattext", working(problem, times), texttype="text/html")


def _margin(answer: Decimal) -> Decimal:
    """The margin, wide enough that an answer within the tolerance is right once it is rounded."""
    ends = (answer * (1 + sign * decimal(TOLERANCE)) for sign in (-1, 1))
    return max(margin(answer), *(abs(Decimal(f"{end:.{_DECIMALS}f}") - answer) for end in ends))
