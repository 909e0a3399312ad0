from django.dispatch import Signal

# Sent with `user_id` once a token, a session or an account has ended. Open streams then check themselves.
access_withdrawn = Signal()
# Sent with `user`, and answered with a list of `Charge`.
charges_asked_for = Signal()
# Sent with `administrator`, `study` and `successor`.
charge_handed_over = Signal()


def withdraw_access(user_id: int) -> None:
    access_withdrawn.send(None, user_id=user_id)
