from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from hazop.api.base import RecordViewSet
from hazop.api.documentation import refusals
from hazop.models import Comment, Meeting, Participant, Question
from hazop.services.summary import summarise_day


class ParticipantViewSet(RecordViewSet):
    model = Participant
    order = ("study", "position")


class MeetingViewSet(RecordViewSet):
    model = Meeting
    order = ("study", "date", "start", "id")

    @extend_schema(responses={200: OpenApiTypes.OBJECT} | refusals())
    @action(detail=True)
    def summary(self, request: Request, pk: str) -> Response:
        """The meeting's day: what was covered, new recommendations, open questions and the pace."""
        return Response(summarise_day(self.get_object()).as_json())


class QuestionViewSet(RecordViewSet):
    """The parking lot. A question is open until it has an answer."""

    model = Question


class CommentViewSet(RecordViewSet):
    model = Comment
