from untangle_dash.core.model import Model


class FindingsState(Model):
    pass
