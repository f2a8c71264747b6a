import { ROUTE } from "../../admin/api";
import { t } from "./text";

/** Through jQuery, because the editor adds the user's token there and not to fetch. */
export function call<T>(method: "GET" | "POST" | "DELETE", path: string, body?: object): Promise<T> {
  return new Promise((resolve, reject) => {
    const content = body && { data: JSON.stringify(body), contentType: "application/json" };
    void $.ajax({ url: `${ROUTE}/${path}`, method, dataType: "json", ...content })
      .done((answer: T) => resolve(answer))
      .fail((request) => {
        const { message } = (request.responseJSON ?? {}) as { message?: string };
        reject(new Error(request.status === 401 ? t("error.permission") : (message ?? t("error.server"))));
      });
  });
}
