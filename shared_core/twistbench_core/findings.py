"""A finding names a rule, gives the figures and says what to do next."""


class Finding:
    def __init__(self, code: str, message: str, breaks_rule: bool) -> None:
        self.code = code
        self.message = message
        self.breaks_rule = breaks_rule


def breach(code: str, message: str) -> Finding:
    return Finding(code, message, breaks_rule=True)


def note(code: str, message: str) -> Finding:
    return Finding(code, message, breaks_rule=False)


def conforms(findings: list[Finding]) -> bool:
    return not any(finding.breaks_rule for finding in findings)
