"""What every section of the config has in common."""

from typing import Any, Self

from pydantic import BaseModel, ConfigDict, ValidationError, model_validator

from covclust.core.errors import InputError, suggestion


class Section(BaseModel):
    """An immutable mapping that refuses unknown keys and suggests the nearest known one."""

    model_config = ConfigDict(frozen=True, extra="forbid", coerce_numbers_to_str=True, allow_inf_nan=False)

    @classmethod
    def checked(cls, options: dict[str, Any]) -> Self:
        """The section that a function's keywords or a command's flags describe."""
        try:
            return cls(**options)
        except ValidationError as error:
            problem = error.errors()[0]
            cause = problem["msg"].removeprefix("Value error, ")
            if problem["loc"]:
                cause = f"the option `{problem['loc'][0]}` cannot be {problem['input']!r}: {cause}"
            raise InputError(cause) from None

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        for key in given:
            if key not in cls.model_fields:
                raise ValueError(f"unknown key {key!r}. {suggestion(key, cls.model_fields)}")
        # A key with nothing after its colon is as good as left out.
        return {key: value for key, value in given.items() if value is not None}
