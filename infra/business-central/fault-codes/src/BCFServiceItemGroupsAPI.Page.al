namespace BCDialer.FaultCodes;

using Microsoft.Service.Item;

page 71606 "BCF Service Item Groups API"
{
    PageType = API;
    Caption = 'Service Item Groups';
    APIPublisher = 'bcdialer';
    APIGroup = 'faultCodes';
    APIVersion = 'v1.0';
    EntityName = 'serviceItemGroup';
    EntitySetName = 'serviceItemGroups';
    SourceTable = "Service Item Group";
    ODataKeyFields = SystemId;
    DelayedInsert = true;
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
                field(id; Rec.SystemId) { Editable = false; }
                field(code; Rec.Code) { }
            }
        }
    }
}
