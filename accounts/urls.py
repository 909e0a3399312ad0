from allauth.account import views as allauth
from django.urls import path
from django.views.generic import RedirectView

from accounts.views import first, own, passwords, single_sign_on, users

urlpatterns = [
    path("first/<str:secret>/", first.first_account, name="first-account"),
    path("login/", allauth.login, name="account_login"),
    path("logout/", own.sign_out, name="account_logout"),
    path("profile/", own.profile, name="profile"),
    path("password/", allauth.password_change, name="account_change_password"),
    # allauth sends an account with no password here. One that came by single sign-on gets none.
    path("password/set/", RedirectView.as_view(pattern_name="profile"), name="account_set_password"),
    path("forgotten/", passwords.forgotten_password, name="account_reset_password"),
    path("reset/<str:uidb64>/<str:token>/", passwords.ChoosePassword.as_view(), name="password-link"),
    path("tokens/", own.tokens, name="tokens"),
    path("tokens/<int:token_id>/revoke/", own.revoke_token, name="revoke-token"),
    path("users/", users.users, name="users"),
    path("users/<int:user_id>/", users.user, name="user"),
    path("users/<int:user_id>/link/", users.new_password_link, name="new-password-link"),
    path("users/<int:user_id>/tokens/<int:token_id>/revoke/", users.revoke_token, name="revoke-users-token"),
    path("users/<int:user_id>/studies/<int:study_id>/", users.hand_over_study, name="hand-over-study"),
    path("oidc/<slug:provider_id>/login/", single_sign_on.start, name="openid_connect_login"),
    path("oidc/<slug:provider_id>/login/callback/", single_sign_on.finish, name="openid_connect_callback"),
]
