namespace BCDialer.Companion;

using Microsoft.Sales.Customer;

/// <summary>Says which customer templates exist.</summary>
page 71500 "BCD Customer Templates API"
{
    PageType = API;
    Caption = 'Customer Templates';
    APIPublisher = 'bcdialer';
    APIGroup = 'dialer';
    APIVersion = 'v1.0';
    EntityName = 'customerTemplate';
    EntitySetName = 'customerTemplates';
    SourceTable = "Customer Templ.";
    ODataKeyFields = SystemId;
    Editable = false;
    InsertAllowed = false;
    ModifyAllowed = false;
    DeleteAllowed = false;
    Extensible = false;

    layout
    {
        area(Content)
        {
            repeater(Records)
            {
                field(id; Rec.SystemId) { }
                field(code; Rec.Code) { }
                field(description; Rec.Description) { }
            }
        }
    }
}
