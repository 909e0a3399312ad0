from typing import Any

from allauth.account.forms import ChangePasswordForm as AllauthChangePasswordForm
from django import forms
from django.contrib.auth.forms import SetPasswordForm, UserCreationForm
from django.utils.translation import gettext_lazy as _

from accounts.models import User
from accounts.services import check_name_is_free, check_stays_in_charge

_USER_LABELS = {
    "username": _("User name"),
    "first_name": _("Name"),
    "email": _("E-mail address"),
    "is_superuser": _("Administrator"),
    "is_active": _("May sign in"),
}


class NewAccountForm(UserCreationForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("username", "first_name")
        labels = {"first_name": _("Your name, as others will see it")}
        help_texts = {"username": ""}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, label_suffix="", **kwargs)
        self.fields["password1"].help_text = _("Eight characters or more.")
        self.fields["password2"].help_text = ""


class ProfileForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("first_name", "email")
        labels = {"first_name": _("Your name, as others will see it"), "email": _("E-mail address")}


class AddUserForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("username", "first_name", "email", "is_superuser")
        labels = _USER_LABELS
        help_texts = dict.fromkeys(fields, "")

    def clean_username(self) -> str:
        return check_name_is_free(self.cleaned_data["username"])


class EditUserForm(forms.ModelForm):  # type: ignore[type-arg]
    class Meta:
        model = User
        fields = ("first_name", "email", "is_superuser", "is_active")
        labels = _USER_LABELS
        help_texts = {
            "is_superuser": _("Manages accounts. Only membership opens a study."),
            "is_active": _(
                "Switching an account off ends its sessions and tokens. Its edits stay in the record."
            ),
        }

    def __init__(self, administrator: User, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.administrator = administrator

    def clean(self) -> None:
        for name in ("is_superuser", "is_active"):
            try:
                check_stays_in_charge(self.administrator, self.instance, self.cleaned_data[name])
            except forms.ValidationError as error:
                self.add_error(name, error)


class TokenForm(forms.Form):
    name = forms.CharField(label=_("What it is for"), max_length=100)
    days = forms.TypedChoiceField(
        label=_("Expires"),
        choices=[
            (7, _("In a week")),
            (30, _("In 30 days")),
            (90, _("In 90 days")),
            (365, _("In a year")),
            (0, _("Never")),
        ],
        coerce=int,
        initial=90,
    )
    read_only = forms.BooleanField(label=_("Read-only"), required=False)


class ForgottenPasswordForm(forms.Form):
    who = forms.CharField(label=_("User name or e-mail address"), max_length=254)


class ChoosePasswordForm(SetPasswordForm):  # type: ignore[type-arg]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = _("Eight characters or more.")
        self.fields["new_password2"].help_text = ""


class ChangePasswordForm(AllauthChangePasswordForm):  # type: ignore[misc]
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        labels = (_("Current password"), _("New password"), _("New password, again"))
        for field, label in zip(self.fields.values(), labels, strict=True):
            field.label, field.help_text = label, ""
            field.widget.attrs.pop("placeholder", None)
        self.fields["password1"].help_text = _("Eight characters or more.")
