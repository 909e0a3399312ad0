import django.db.models.deletion
import django.utils.timezone
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("hazop", "0005_forms"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Site",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=300, verbose_name="name")),
                (
                    "revalidation_years",
                    models.PositiveSmallIntegerField(default=5, verbose_name="years between revalidations"),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("changed", models.DateTimeField(default=django.utils.timezone.now)),
            ],
            options={
                "verbose_name": "site",
            },
        ),
        migrations.AddField(
            model_name="study",
            name="completed_on",
            field=models.DateField(blank=True, null=True, verbose_name="completed on"),
        ),
        migrations.AddField(
            model_name="study",
            name="external_id",
            field=models.CharField(blank=True, db_index=True, max_length=200, verbose_name="external id"),
        ),
        migrations.AddField(
            model_name="study",
            name="revalidation_due",
            field=models.DateField(blank=True, null=True, verbose_name="revalidation due"),
        ),
        migrations.AddField(
            model_name="study",
            name="site_id",
            field=models.PositiveBigIntegerField(blank=True, db_index=True, null=True, verbose_name="site"),
        ),
        migrations.CreateModel(
            name="SiteMember",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "role",
                    models.CharField(
                        choices=[("manager", "Manager"), ("reader", "Reader")],
                        default="reader",
                        max_length=20,
                        verbose_name="role",
                    ),
                ),
                ("version", models.PositiveIntegerField(default=1)),
                ("changed", models.DateTimeField(default=django.utils.timezone.now)),
                (
                    "site",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="members",
                        to="hazop.site",
                    ),
                ),
                (
                    "user",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="site_memberships",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="user",
                    ),
                ),
            ],
            options={
                "verbose_name": "member",
                "constraints": [models.UniqueConstraint(fields=("site", "user"), name="one_site_membership")],
            },
        ),
    ]
